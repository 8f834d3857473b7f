import os
import shutil

_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


def installed_chromium():
    """With none, Playwright uses its own."""
    return os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, _NAMES)), None)
