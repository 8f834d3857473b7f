"""Which characters the shipped fonts can draw."""

import re
import unicodedata
from functools import cache

from arabic_reshaper import ArabicReshaper
from reportlab.pdfbase.ttfonts import TTFontFile

from proctor_local.domain.wording.text import listed
from proctor_local.resources import FONTS

REGULAR, BOLD, CHINESE = "DejaVuSans.ttf", "DejaVuSans-Bold.ttf", "wqy-microhei.ttc"
# The fonts lack this one ligature, which is part of many names.
_JOINER = ArabicReshaper({"ARABIC LIGATURE ALLAH": False})


@cache
def _characters(font: str) -> frozenset[str]:
    return frozenset(map(chr, TTFontFile(str(FONTS / font)).charToGlyph))


def beyond_latin_fonts(text: str) -> set[str]:
    """The large font is loaded only for a document that has some of these."""
    visible = {c for c in set(text) if not c.isascii() and unicodedata.category(c)[0] != "Z"}
    return visible and visible - (_characters(REGULAR) & _characters(BOLD))


def unprintable(text: str) -> set[str]:
    rare = beyond_latin_fonts(text)
    return rare and rare - _characters(CHINESE) - _characters(REGULAR)


def warning_for(text: str) -> str:
    if not (missing := unprintable(text)):
        return ""
    words = dict.fromkeys(word for word in text.split() if missing & set(word))
    return (
        f"No font here has some of the characters in {listed(f'“{word[:40]}”' for word in words)}. "
        "They print as �, so write them in by hand or use another spelling."
    )


def printable(text: str) -> str:
    """With Arabic letters joined, and a mark in place of each character that no font has."""
    marks = dict.fromkeys(map(ord, unprintable(text)), "\N{REPLACEMENT CHARACTER}")
    return re.sub("[\u0600-\u06ff]+", lambda word: _JOINER.reshape(word[0]), text.translate(marks))
