"""A spreadsheet's stored number as text, according to the cell's number format."""

import re
from datetime import datetime, timedelta
from enum import Enum, auto
from functools import lru_cache

from proctor_local.files.opening.sheet import tidy

DAY_ZERO = datetime(1899, 12, 30)
"""A spreadsheet stores a date as the number of days since this one."""
DAY_ZERO_OF_OLD_MACS = datetime(1904, 1, 1)

# Workbooks name these formats by number alone. Any date's format serves, as only its kind matters.
_DATE_FORMAT_IDS = (*range(14, 23), *range(27, 37), 45, 47, *range(50, 59))
BUILT_IN_FORMATS = {2: "0.00", 9: "0%", 10: "0.00%", 46: "[h]:mm:ss"} | dict.fromkeys(
    _DATE_FORMAT_IDS, "yyyy-mm-dd"
)

# Excel counts a 29 February 1900, so the days before it are one out.
_FALSE_LEAP_DAY = 60
_LONGEST_FORMAT = 255
# A quoted text, an escaped character, padding, a colour or condition, or any single character.
_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|.')
_ELAPSED_TIME = re.compile(r"\[(?:h+|m+|s+)\]", re.IGNORECASE)
_FIXED_DECIMALS = re.compile(r"#*0\.(0+)")


class _Kind(Enum):
    PLAIN = auto()
    DATE = auto()
    DURATION = auto()
    PERCENT = auto()
    DECIMALS = auto()
    CODE = auto()


def number_text(value: float, number_format: str = "", day_zero: datetime = DAY_ZERO) -> str:
    """A number as the text that the readers of dates, times and numbers understand.

    What a format adds to the meaning is kept: a date, a time, a percentage, the zero of "9.30", or
    a code such as "E-0042". Rounding, currencies and separators of thousands are left out.
    """
    kind, tokens = _parse_format(number_format)
    if kind is _Kind.PLAIN:
        return _plain(value)
    try:
        return _formatted(value, kind, tokens, day_zero)
    except (OverflowError, ValueError):
        return _plain(value)


def stored_number_text(stored: str, number_format: str = "", day_zero: datetime = DAY_ZERO) -> str:
    """Like `number_text`, for a number that is stored as text. Any other text is kept."""
    try:
        value = float(stored)
    except ValueError:
        return tidy(stored)
    return number_text(value, number_format, day_zero)


def iso_text(stored: str) -> str:
    """A date or time that is stored like "2027-04-12T09:00:00", as text. Any other text is kept."""
    # A time without a date is stored alone, or on a dummy date.
    with_date = f"{DAY_ZERO.date()}T{stored}" if stored[2:3] == ":" else stored
    try:
        moment = datetime.fromisoformat(with_date).replace(tzinfo=None)
        if moment.year < 1900:
            return duration_text(
                timedelta(hours=moment.hour, minutes=moment.minute, seconds=moment.second)
            )
        return date_text(moment)
    except (OverflowError, ValueError):
        return tidy(stored)


def date_text(moment: datetime) -> str:
    """A date, with its time to the nearest second unless that is midnight."""
    rounded = moment + timedelta(milliseconds=500)
    return rounded.isoformat(" ", "seconds").removesuffix(":00").removesuffix(" 00:00")


def duration_text(length: timedelta) -> str:
    """A length of time, or a time of day, as hours and minutes: "09:30"."""
    hours, minutes = divmod(round(length.total_seconds() / 60), 60)
    return f"{hours:02}:{minutes:02}"


def truth_text(value: str) -> str:
    """A stored true or false as "yes" or "no"."""
    return "yes" if value.lower() in ("1", "true") else "no"


def _plain(value: float) -> str:
    return f"{value:.15g}"  # A spreadsheet keeps 15 significant digits.


def _formatted(value: float, kind: _Kind, tokens: tuple[str, ...], day_zero: datetime) -> str:
    if kind is _Kind.DURATION or (kind is _Kind.DATE and value < 1):
        return duration_text(timedelta(days=value))
    if kind is _Kind.DATE:
        if day_zero == DAY_ZERO and value < _FALSE_LEAP_DAY:
            value += 1
        return date_text(day_zero + timedelta(days=value))
    if kind is _Kind.PERCENT:
        return f"{value * 100:.12g}%"
    if kind is _Kind.DECIMALS:
        decimals = len(tokens) - tokens.index(".") - 1
        return max(_plain(value), f"{value:.{decimals}f}", key=len)
    if kind is _Kind.CODE and value >= 0 and value.is_integer():
        return _fill_in_code(int(value), tokens)
    return _plain(value)


def _fill_in_code(number: int, tokens: tuple[str, ...]) -> str:
    """The number's digits in place of the format's zeros. Spare digits go before the first zero."""
    places = tokens.count("0")
    digits = str(number).zfill(places)
    spare = len(digits) - places
    pieces = iter([digits[: spare + 1], *digits[spare + 1 :]])
    shown = (next(pieces) if token == "0" else token.strip('"\\') for token in tokens)
    return "".join(shown).strip()


def is_duration(number_format: str) -> bool:
    """Whether a format shows a length of time, whose hours may pass 24."""
    return _parse_format(number_format)[0] is _Kind.DURATION


@lru_cache(maxsize=1024)
def _parse_format(number_format: str) -> tuple[_Kind, tuple[str, ...]]:
    """A format's kind, and the tokens of its part for positive numbers."""
    tokens = _TOKEN.findall(number_format[:_LONGEST_FORMAT].replace("General", ""))
    if ";" in tokens:
        tokens = tokens[: tokens.index(";")]
    if any(map(_ELAPSED_TIME.fullmatch, tokens)):
        return _Kind.DURATION, ()
    shown = tuple(token for token in tokens if token[0] not in "[_*")
    signs = {token.lower() for token in shown}
    has_digits = "#" in signs or "0" in signs
    if "ss.0" in "".join(shown) or (signs & set("dmyhs") and not has_digits):
        return _Kind.DATE, ()
    if "%" in signs:
        return _Kind.PERCENT, ()
    if _FIXED_DECIMALS.fullmatch("".join(shown)):
        return _Kind.DECIMALS, shown
    if _is_code(shown):
        return _Kind.CODE, shown
    return _Kind.PLAIN, ()


def _is_code(tokens: tuple[str, ...]) -> bool:
    """Whether a format shows a whole number with leading zeros, as for an id or a room."""
    return tokens.count("0") > 1 and not set(tokens) & set(".,?")
