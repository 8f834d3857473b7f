"""Starting the app, seeing that only one process runs it on a data folder, and closing it."""

from proctor_local.launcher.launch import launch

__all__ = ["launch"]
