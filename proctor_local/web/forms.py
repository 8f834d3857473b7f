"""Reading a form: each field gives a usable value or an error to show beside it."""

import re
import unicodedata
from collections.abc import Collection, Mapping
from datetime import date, time
from decimal import Decimal
from enum import StrEnum
from typing import TypeVar

from flask import request

from proctor_local.domain.pay.lines import CENT
from proctor_local.domain.wording.style import STYLE
from proctor_local.domain.wording.text import list_items

Choice = TypeVar("Choice", bound=StrEnum)
WHOLE_FORM = ""
"""The name under which `Form.errors` holds an error that belongs to no single field."""

# Control characters except tab and newline, marks that change the direction of text, and the
# two code points that are not characters.
_UNWANTED_CHARACTERS = re.compile(
    r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufffe\uffff]"
)
_CLOCK_TIME = re.compile(r"(?P<hour>[01]?[0-9]|2[0-3]):(?P<minute>[0-5][0-9])(:00)?")
_HOURS_AND_MINUTES = re.compile(r"(?P<hours>[0-9]{1,3}):(?P<minutes>[0-5][0-9])")
_DECIMAL_HOURS = re.compile(r"[0-9]{1,9}(\.[0-9]{1,20})?")
_PLAUSIBLE_YEARS = range(1990, 2200)
_MOST_MONEY = 1_000_000
_MOST_LIST_CHARACTERS = 300
_MOST_EMAIL_CHARACTERS = 254  # The limit of the mail standard.
_USUAL_PREFIX = "f"


class Form:
    """The text of a form's fields, with methods that read a field as a value.

    A method that finds a field faulty adds to `errors` and gives a stand-in value, so check
    `errors` before using anything that was read. A field that still has its `saved` text is never
    faulty and is never tidied, as a file may have given it a value that couldn't be typed.
    """

    def __init__(self, values: Mapping[str, object] | None = None) -> None:
        self.values = {name: _as_field_text(value) for name, value in (values or {}).items()}
        self.errors: dict[str, str] = {}
        """The message for each faulty field, by the field's name."""
        self.prefix = _USUAL_PREFIX
        """The start of the fields' HTML ids. Two forms with a field of one name need their own."""
        self.saved: Mapping[str, str] = {}
        """In a form that edits something, each field's text as it is stored."""

    @classmethod
    def posted(cls) -> "Form":
        """The form that the current request posted."""
        return cls(request.form)

    def __getitem__(self, name: str) -> str:
        """A field's text as it was typed, which is empty if the field is missing."""
        return self.values.get(name, "")

    def field_id(self, name: str) -> str:
        """The HTML id of a field's control."""
        return f"{self.prefix}-{name}"

    def about_id(self, name: str) -> str:
        """The HTML id of the hint or error that stands beside a field."""
        if self.prefix == _USUAL_PREFIX:
            return f"about-{name}"
        return f"about-{self.prefix}-{name}"

    def is_untouched(self, name: str) -> bool:
        """Whether a field still has its `saved` text."""
        return self[name].replace("\r\n", "\n") == self.saved.get(name)

    def refuse(self, name: str, why: str) -> None:
        """Give a field an error, unless the field already has one."""
        self.errors.setdefault(name, why)

    def lines(self, name: str, most: int = 2000) -> str:
        """Lines of text, up to `most` characters, without control characters or extra spaces."""
        if self.is_untouched(name):
            return self.saved[name]
        if len(self.saved.get(name, "")) > most:
            most += len(self.saved[name])
        text = _UNWANTED_CHARACTERS.sub("", unicodedata.normalize("NFC", self[name]))
        if len(text) > most:
            self.refuse(name, f"Use at most {most:,} characters.")
        tidy_lines = [" ".join(line.split()) for line in text.splitlines()]
        return "\n".join(tidy_lines).strip()

    def text(self, name: str, most: int = 120, *, required: bool = False) -> str:
        """Text as `lines` gives it, but joined into one line."""
        if self.is_untouched(name):
            return self.saved[name]
        text = " ".join(self.lines(name, most).split())
        if required and not text:
            self.refuse(name, "Fill this in.")
        return text

    def items(self, name: str, known: Collection[str] = ()) -> tuple[str, ...]:
        """The items of a list, as `list_items` separates them. None of `known` is split."""
        return list_items(self.text(name, _MOST_LIST_CHARACTERS), known)

    def email(self, name: str) -> str:
        """An e-mail address, or an empty string for an empty field."""
        text = self.text(name, _MOST_EMAIL_CHARACTERS)
        if text and not self.is_untouched(name) and not re.fullmatch(r"[^@\s]+@[^@\s]+", text):
            self.refuse(name, "Write an address such as name@example.org.")
        return text

    def flag(self, name: str) -> bool:
        """Whether a field has any value at all, as a ticked checkbox does."""
        return bool(self[name])

    def whole(self, name: str, least: int, most: int) -> int:
        """A whole number from `least` to `most`. No sign is accepted."""
        text = self[name].strip()
        is_whole = re.fullmatch(r"[0-9]{1,12}", text)
        if is_whole and (least <= int(text) <= most or self.is_untouched(name)):
            return int(text)
        self.refuse(name, f"Use a whole number from {least:,} to {most:,}.")
        return least

    def optional_whole(self, name: str, least: int, most: int) -> int | None:
        """A whole number from `least` to `most`, or None for a blank field."""
        if not self[name].strip():
            return None
        return self.whole(name, least, most)

    def decimal(self, name: str, most: int, places: int = 2) -> Decimal:
        """A number from 0 to `most`, with up to `places` decimals after a point or a comma."""
        text = self[name].strip().replace(",", ".")
        is_number = re.fullmatch(rf"[0-9]{{1,9}}(\.[0-9]{{1,{places}}})?", text)
        if is_number and Decimal(text) <= most:
            return Decimal(text)
        self.refuse(name, f"Use a number from 0 to {most:,}, with at most {places} decimals.")
        return Decimal(0)

    def optional_number(self, name: str, most: int) -> float | None:
        """A number from 0 to `most` with up to two decimals, or None for a blank field."""
        if not self[name].strip():
            return None
        return float(self.decimal(name, most))

    def optional_hours(self, name: str, most: int) -> float | None:
        """Up to `most` hours, written as in 7.5 or 7:20, or None for a blank field."""
        text = self[name].strip().replace(",", ".")
        if not text:
            return None
        hours = None
        if match := _HOURS_AND_MINUTES.fullmatch(text):
            hours = int(match["hours"]) + int(match["minutes"]) / 60
        elif _DECIMAL_HOURS.fullmatch(text) or self.is_untouched(name):
            hours = float(text)
        if hours is None or hours > most:
            self.refuse(name, f"Use hours from 0 to {most:,}, such as 12, 7.5 or 7:20.")
            return 0
        return hours

    def money(self, name: str) -> Decimal:
        """An amount from 0.01 to a million. The term's currency sign is removed from the field."""
        self.values[name] = self[name].replace(STYLE.get().currency, "").strip()
        amount = self.decimal(name, _MOST_MONEY).quantize(CENT)
        if not amount:
            self.refuse(name, "It must be more than nothing.")
        return amount

    def day(self, name: str) -> date:
        """A date written as in 2027-04-12."""
        if self.is_untouched(name):
            return date.fromisoformat(self[name])
        day = parse_day(self[name])
        if day is None:
            self.refuse(name, "Choose a date.")
            return date(_PLAUSIBLE_YEARS.start, 1, 1)
        return day

    def clock(self, name: str) -> time:
        """A time of day on the 24-hour clock, to the minute."""
        match = _CLOCK_TIME.fullmatch(self[name].strip())
        if match is None:
            self.refuse(name, "Give a time, such as 09:00.")
            return time()
        return time(int(match["hour"]), int(match["minute"]))

    def choice(self, name: str, options: type[Choice]) -> Choice:
        """The member of the enum `options` whose value the field holds."""
        members = list(options)
        if self[name] in members:
            return options(self[name])
        self.refuse(name, "Choose one of these.")
        return members[0]

    def optional_choice(self, name: str, options: type[Choice]) -> Choice | None:
        """The member of the enum `options` whose value the field holds, or None if it is empty."""
        if not self[name]:
            return None
        return self.choice(name, options)


def parse_day(text: str) -> date | None:
    """The date in an ISO text such as 2027-04-12. None for other text or an implausible year."""
    try:
        day = date.fromisoformat(text.strip())
    except ValueError:
        return None
    return day if day.year in _PLAUSIBLE_YEARS else None


def _as_field_text(value: object) -> str:
    """A value as the text that a browser would send for it. A ticked checkbox sends "yes".

    A float is rounded to six significant digits, and from a million up has an exponent.
    """
    if value is True:
        return "yes"
    if value is False or value is None:
        return ""
    if isinstance(value, time):
        return f"{value:%H:%M}"
    if isinstance(value, float):
        return f"{value:g}"
    return str(value)
