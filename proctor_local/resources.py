"""Where the templates and static files are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel and the executable carry them inside the package; a checkout has them beside it.
_ROOT = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

TEMPLATES = _ROOT / "templates"
STATIC = _ROOT / "static"
FONTS = STATIC / "fonts"
