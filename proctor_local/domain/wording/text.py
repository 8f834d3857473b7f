"""Comparing names the way people do, and wording counts and lists."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from functools import lru_cache
from typing import NamedTuple

OPEN_SEAT = "[open seat]"
"""What a roster shows for a seat with nobody in it. An import doesn't take it for a name."""

# These letters carry their accent inside the glyph, so Unicode does not decompose them.
_PLAIN_LETTERS = str.maketrans(
    {"ł": "l", "ø": "o", "đ": "d", "ð": "d", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th"}
)
# The Arabic, Persian, Devanagari, Bengali and Thai digits, each counted from its zero.
_PLAIN_LETTERS |= {
    zero + digit: str(digit) for zero in (0x660, 0x6F0, 0x966, 0x9E6, 0xE50) for digit in range(10)
}
_APOSTROPHES = "'’`"
_CACHED_TEXTS = 16384
_LONGEST_FILE_STEM = 80
_RESERVED_BY_WINDOWS = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)


class Phrase(NamedTuple):
    """Words that follow a subject, in the singular and the plural: "has left", "have left"."""

    of_one: str
    of_several: str

    @classmethod
    def for_any_number(cls, words: str) -> "Phrase":
        """A phrase whose singular and plural are the same, such as "can't come"."""
        return cls(words, words)

    def after_count(self, count: int) -> str:
        """The count and the words that agree with it, such as "2 have left"."""
        words = self.of_one if count == 1 else self.of_several
        return f"{count} {words}"

    def __str__(self) -> str:
        return self.of_one


@lru_cache(maxsize=_CACHED_TEXTS)
def fold(text: str) -> str:
    """Lower-case words without accents or punctuation: "O'Néill, Seán" is "oneill sean"."""
    letters = unicodedata.normalize("NFKD", text.casefold()).translate(_PLAIN_LETTERS)
    bare = "".join(c for c in letters if not unicodedata.combining(c) and c not in _APOSTROPHES)
    words = re.findall(r"[^\W_]+", bare)
    return " ".join(words)


def compact(text: str) -> str:
    """Lower-case text without accents, punctuation or spaces: "LAWS-3305 B" is "laws3305b"."""
    return fold(text).replace(" ", "")


@lru_cache(maxsize=_CACHED_TEXTS)
def squash(text: str) -> str:
    """Lower-case text without spaces, for comparing the names of places and carpools.

    Accents and punctuation are kept: "Hall B-1" is "hallb-1".
    """
    return "".join(text.casefold().split())


@lru_cache(maxsize=_CACHED_TEXTS)
def natural_order(text: str) -> tuple[tuple[int, str], ...]:
    """A sort key that puts "Zone 2" before "Zone 10"."""
    key = []
    # The split gives other text and runs of digits by turns.
    for index, part in enumerate(re.split(r"([0-9]+)", fold(text))):
        if index % 2 == 0:
            key.append((0, part))
        else:
            digits = part.lstrip("0")
            key.append((len(digits), digits))  # The number with more digits is the larger.
    return tuple(key)


def counted(count: int, singular: str, plural: str = "") -> str:
    """A count with its noun: "1 seat", "1,200 seats". The default plural adds an "s"."""
    if count == 1:
        return f"{count:,} {singular}"
    plural = plural or singular + "s"
    return f"{count:,} {plural}"


def listed(items: Iterable[str], most: int = 6, last_word: str = "and") -> str:
    """The items as a list in a sentence: "A, B and C".

    Of more than `most` items, the first `most - 1` are named and the rest counted: "B and 4 more".
    """
    words = list(items)
    if len(words) > most:
        shown = most - 1
        words = [*words[:shown], f"{len(words) - shown:,} more"]
    if not words:
        return ""
    all_but_last = ", ".join(words[:-1])
    return f" {last_word} ".join(part for part in (all_but_last, words[-1]) if part)


def list_items(text: str, known: Collection[str] = ()) -> tuple[str, ...]:
    """The items of a typed list, which semicolons or line breaks separate. Empty ones are dropped.

    Commas separate a list that has neither, unless the whole text is one of the `known` items.
    """
    parts = re.split("[;\n]", text)
    if len(parts) == 1 and text.strip().casefold() not in map(str.casefold, known):
        parts = text.split(",")
    return tuple(part.strip() for part in parts if part.strip())


def hours_text(hours: float) -> str:
    """A number of hours, without rounding: "12", "7.5", or "7:20" where decimals don't end."""
    whole_hours, minutes = divmod(round(hours * 60), 60)
    if hours != round(hours, 2) and hours == whole_hours + minutes / 60:
        return f"{whole_hours}:{minutes:02}"
    return exact_number(hours)


def exact_number(number: float) -> str:
    """The shortest text that reads back as the same number: "12", "7.5"."""
    return repr(number).removesuffix(".0")


def one_line(text: str) -> str:
    """The text trimmed, with each run of spaces and line breaks made a single space."""
    return " ".join(text.split())


def file_stem(text: str) -> str:
    """The text made into a file's name, without an extension, that is safe on any system."""
    safe = "".join(c if _is_safe_in_a_file_name(c) else " " for c in text)
    stem = one_line(safe)[:_LONGEST_FILE_STEM].strip(" -")
    if not stem:
        return "file"
    if _RESERVED_BY_WINDOWS.fullmatch(stem):
        return f"{stem}_"
    return stem


def _is_safe_in_a_file_name(character: str) -> bool:
    # Unicode's categories L, M and N are the letters, accents and numbers of every script.
    return character in "'-_" or unicodedata.category(character).startswith(("L", "M", "N"))
