"""Which characters the shipped fonts can draw, and what to do about the others."""

import re
import unicodedata
from functools import cache

from arabic_reshaper import ArabicReshaper
from reportlab.pdfbase.ttfonts import TTFontFile

from proctor_local.domain.wording.text import listed
from proctor_local.resources import FONTS

REGULAR = "DejaVuSans.ttf"
BOLD = "DejaVuSans-Bold.ttf"
CHINESE = "wqy-microhei.ttc"
_ARABIC_WORD = re.compile("[\u0600-\u06ff]+")
# The fonts lack this one ligature, which is part of many names.
_ARABIC_JOINER = ArabicReshaper({"ARABIC LIGATURE ALLAH": False})
_MOST_CHARACTERS_QUOTED = 40


@cache
def _characters_in(font: str) -> frozenset[str]:
    return frozenset(map(chr, TTFontFile(str(FONTS / font)).charToGlyph))


def _is_space(character: str) -> bool:
    """Whether Unicode counts a character as a separator of words, lines or paragraphs."""
    return unicodedata.category(character).startswith("Z")


def beyond_latin_fonts(text: str) -> set[str]:
    """The characters of `text` that the regular font or the bold font lacks, other than spaces.

    The large Chinese font is loaded only for a document that has such characters.
    """
    non_ascii = {c for c in set(text) if not c.isascii() and not _is_space(c)}
    if not non_ascii:
        return set()
    return non_ascii - (_characters_in(REGULAR) & _characters_in(BOLD))


def unprintable(text: str) -> set[str]:
    """The characters of `text` that neither the regular font nor the Chinese font can draw."""
    rare = beyond_latin_fonts(text)
    if not rare:
        return set()
    return rare - _characters_in(CHINESE) - _characters_in(REGULAR)


def warning_for(text: str) -> str:
    """A warning that quotes the first few words with `unprintable` characters. Empty if none."""
    missing = unprintable(text)
    if not missing:
        return ""
    words = dict.fromkeys(word for word in text.split() if missing & set(word))
    quoted = listed(f"“{word[:_MOST_CHARACTERS_QUOTED]}”" for word in words)
    return (
        f"No font here has some of the characters in {quoted}. "
        "They print as �, so write them in by hand or use another spelling."
    )


def printable(text: str) -> str:
    """`text` with its Arabic letters joined, and � in place of each character that no font has."""
    replacements = {ord(character): "\N{REPLACEMENT CHARACTER}" for character in unprintable(text)}
    text = text.translate(replacements)
    return _ARABIC_WORD.sub(lambda word: _ARABIC_JOINER.reshape(word[0]), text)
