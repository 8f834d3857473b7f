"""Reaching a user who has no console."""

import os
import shutil
import subprocess
import sys
import tempfile
import webbrowser
from contextlib import suppress
from html import escape
from pathlib import Path

_TITLE = "Proctor Local"
_LINUX_DIALOGS = (
    ("zenity", "--warning", "--no-markup", f"--title={_TITLE}", "--text"),
    ("kdialog", "--title", _TITLE, "--sorry"),
    ("xmessage", "-center"),
)
_MAC_DIALOG = (
    "osascript",
    "-e",
    "on run words",
    "-e",
    "display alert (item 1 of words)",
    "-e",
    "end run",
)


def open_address(address: str) -> None:
    if not _browse(address):
        _dialog(f"No web browser could be opened. Open one, and go to this address:\n\n{address}")


def tell_user(message: str) -> None:
    if _dialog(message):
        return
    with (
        suppress(OSError),
        tempfile.NamedTemporaryFile("w", suffix=".html", encoding="utf-8", delete=False) as page,
    ):
        page.write(
            f"<!doctype html><meta charset=utf-8><title>{_TITLE}</title><p>{escape(message)}"
        )
        page.close()
        _browse(Path(page.name).as_uri())


def _browse(address: str) -> bool:
    _give_back_the_library_path()
    try:
        return webbrowser.open(address)
    except (webbrowser.Error, OSError):
        return False


def _give_back_the_library_path() -> None:
    """The executable points this at its own libraries, which would break the programs it starts."""
    if getattr(sys, "frozen", False) and sys.platform == "linux":
        os.environ["LD_LIBRARY_PATH"] = os.environ.get("LD_LIBRARY_PATH_ORIG", "")
        if not os.environ["LD_LIBRARY_PATH"]:
            del os.environ["LD_LIBRARY_PATH"]


def _dialog(message: str) -> bool:
    if sys.platform == "win32":
        import ctypes

        warning_icon_in_front = 0x30 | 0x10000
        return bool(ctypes.windll.user32.MessageBoxW(None, message, _TITLE, warning_icon_in_front))
    _give_back_the_library_path()
    for command in (_MAC_DIALOG, *_LINUX_DIALOGS):
        if (
            shutil.which(command[0])
            and subprocess.run([*command, message], capture_output=True).returncode == 0
        ):
            return True
    return False
