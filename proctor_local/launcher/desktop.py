"""Opening the browser and showing messages, for a user who has no console."""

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
# Commands that show a dialog. The message is added as the last argument.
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
# Flags of the Windows function MessageBoxW.
_MB_ICONWARNING = 0x30
_MB_SETFOREGROUND = 0x10000


def open_address(address: str) -> None:
    """Opens a web address in the user's browser or, failing that, shows it in a dialog."""
    if not _open_in_browser(address):
        show_dialog(
            f"No web browser could be opened. Open one, and go to this address:\n\n{address}"
        )


def tell_user(message: str) -> None:
    """Shows a message in a dialog or, failing that, as a page in the user's browser."""
    if not show_dialog(message):
        with suppress(OSError):
            _open_in_browser(_write_message_page(message).as_uri())


def _write_message_page(message: str) -> Path:
    """Writes a message to a temporary HTML file, which is left there for the browser to read."""
    html = f"<!doctype html><meta charset=utf-8><title>{_TITLE}</title><p>{escape(message)}"
    with tempfile.NamedTemporaryFile("w", suffix=".html", encoding="utf-8", delete=False) as page:
        page.write(html)
    return Path(page.name)


def _open_in_browser(address: str) -> bool:
    """Opens an address, and says whether a browser could be started."""
    _restore_library_path()
    try:
        return webbrowser.open(address)
    except (webbrowser.Error, OSError):
        return False


def _restore_library_path() -> None:
    """Sets LD_LIBRARY_PATH back to what it was before the Linux executable started.

    The executable points it at its own libraries, which would break any program that it starts.
    """
    if getattr(sys, "frozen", False) and sys.platform == "linux":
        os.environ["LD_LIBRARY_PATH"] = os.environ.get("LD_LIBRARY_PATH_ORIG", "")
        if not os.environ["LD_LIBRARY_PATH"]:
            del os.environ["LD_LIBRARY_PATH"]


def show_dialog(message: str) -> bool:
    """Shows a message in a dialog and waits for it to close. Says whether that worked."""
    if sys.platform == "win32":
        import ctypes

        flags = _MB_ICONWARNING | _MB_SETFOREGROUND
        return bool(ctypes.windll.user32.MessageBoxW(None, message, _TITLE, flags))
    _restore_library_path()
    for command in (_MAC_DIALOG, *_LINUX_DIALOGS):
        if not shutil.which(command[0]):
            continue
        if subprocess.run([*command, message], capture_output=True).returncode == 0:
            return True
    return False
