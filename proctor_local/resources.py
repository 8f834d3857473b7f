"""Where the files that ship with the program are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# In a checkout the files lie beside the package; in a wheel or the executable, inside it.
_ROOT = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

TEMPLATES = _ROOT / "templates"
STATIC = _ROOT / "static"
FONTS = STATIC / "fonts"
DOCS = _ROOT / "docs"
NOTICES = sorted([*STATIC.glob("*/*.txt"), *_ROOT.glob("THIRD-PARTY-NOTICES.txt")])
"""The licences of the fonts, scripts and libraries that ship with the program."""
