"""Comparing and wording text the way people expect."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

# These letters carry their mark inside the glyph, so Unicode does not decompose them.
_PLAIN_LETTERS = str.maketrans(
    {"ł": "l", "ø": "o", "đ": "d", "ð": "d", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th"}
)


@lru_cache(maxsize=16384)
def fold(text: str) -> str:
    """Lower-case words without accents or punctuation: "O'Néill, Seán" is "oneill sean"."""
    letters = unicodedata.normalize("NFKD", text.casefold()).translate(_PLAIN_LETTERS)
    bare = "".join(c for c in letters if not unicodedata.combining(c) and c not in "'’`")
    return " ".join(re.findall(r"[^\W_]+", bare))


@lru_cache(maxsize=16384)
def squash(text: str) -> str:
    """What is left of a place's or carpool's name when case and spacing are ignored."""
    return "".join(text.casefold().split())


@lru_cache(maxsize=16384)
def natural_order(text: str) -> tuple[tuple[int, str], ...]:
    """A sort key that puts "Zone 2" before "Zone 10"."""
    parts = re.split(r"([0-9]+)", fold(text))
    return tuple((len(p.lstrip("0")) if i % 2 else 0, p.lstrip("0")) for i, p in enumerate(parts))


def compact(text: str) -> str:
    """Folded, and without spaces: "LAWS 3305" is "laws3305"."""
    return fold(text).replace(" ", "")


def counted(count: int, singular: str, plural: str = "") -> str:
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def listed(items: Iterable[str], most: int = 6, last_word: str = "and") -> str:
    """ "A, B and C", cut short with "and 4 more"."""
    words = list(items)
    if len(words) > most:
        words = [*words[: most - 1], f"{len(words) - most + 1:,} more"]
    return f" {last_word} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def file_stem(text: str) -> str:
    """Safe as a file's name on any system."""
    kept = (c if c in "'-_" or unicodedata.category(c)[0] in "LMN" else " " for c in text)
    stem = " ".join("".join(kept).split())[:80].strip(" -") or "file"
    return f"{stem}_" if re.fullmatch(r"(?i)con|prn|aux|nul|com\d|lpt\d", stem) else stem


def one_line(text: str) -> str:
    return " ".join(text.split())
