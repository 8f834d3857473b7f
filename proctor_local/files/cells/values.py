"""Counts, yes and no, and names, as people type them."""

import re
from collections.abc import Callable

from proctor_local.domain.wording.text import fold
from proctor_local.files.cells import words
from proctor_local.files.report import ValueFault

_TICKS, _CROSSES = "✓✔☑✅√+•", "✗✘❌☐"
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:[,.' ]\d{3})+")
_NUMBER = re.compile(r"\+?\d+(?:[.,]\d*)?(?:[eE][+-]?\d{1,2})?|\.\d+")
_SUFFIXES = {"jr", "sr", "ii", "iii", "iv", "phd", "md"}


def is_blank(text: str) -> bool:
    """Empty, a dash, or words like "TBA"."""
    return fold(text) in ("", *words.NOT_KNOWN) and text not in (*_TICKS, *_CROSSES)


def read_number(text: str) -> float | None:
    return float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None


def read_count(text: str, most: int = 100_000) -> int | None:
    if is_blank(text):
        return None
    value = float(re.sub(r"\D", "", text)) if _GROUPED.fullmatch(text) else read_number(text)
    if value is None or not value.is_integer():
        raise ValueFault("is not a whole number")
    if value > most:
        raise ValueFault(f"is more than {most:,}")
    return int(value)


def read_yes_or_no(text: str) -> bool:
    mark = text.rstrip("\ufe0f")
    if mark and mark in _TICKS:
        return True
    if (value := read_number(text)) in (0, 1):
        return value == 1
    if "?" not in text and (not fold(text) or fold(text) in words.YES_OR_NO):
        return words.YES_OR_NO.get(fold(text), False)
    raise ValueFault("is not a yes or a no")


def read_list(cell: str) -> tuple[str, ...]:
    """A list in one cell, separated by semicolons or on lines."""
    items = (item.strip() for item in re.split("[;\n]", cell))
    return tuple(item for item in items if not is_blank(item))


def whole_name(text: str) -> str:
    """ "Côté, Zoë" as "Zoë Côté"."""
    parts = [part.strip() for part in text.split(",") if part.strip()]
    if len(parts) == 2 and fold(parts[1]).replace(" ", "") not in _SUFFIXES:
        return f"{parts[1]} {parts[0]}"
    return text


def plain_id(text: str) -> str:
    """An id that a spreadsheet took for a number, as it was typed."""
    return text.removesuffix(".0") if re.fullmatch(r"\d+\.0", text) else text


def share_out(total: int, parts: int) -> list[int]:
    each, extra = divmod(total, parts)
    return [each + (index < extra) for index in range(parts)]


def readable_by(read: Callable[[str], object]) -> Callable[[str], bool]:
    def readable(text: str) -> bool:
        try:
            return read(text) is not None
        except ValueFault:
            return False

    return readable


is_yes_or_no = readable_by(read_yes_or_no)
