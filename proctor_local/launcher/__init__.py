"""Starting the app, keeping it to one copy, and closing it."""

from proctor_local.launcher.launch import launch

__all__ = ["launch"]
