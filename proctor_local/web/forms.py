"""Reading a form: each field gives a usable value or an error to show beside it."""

import re
import unicodedata
from collections.abc import Mapping
from datetime import date, time
from decimal import Decimal
from enum import StrEnum
from typing import TypeVar

from flask import request

from proctor_local.domain.pay.lines import CENT
from proctor_local.domain.wording.style import STYLE

Choice = TypeVar("Choice", bound=StrEnum)
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufffe\uffff]")
_YEARS = range(1990, 2200)
_MOST_MONEY = 1_000_000


class Form:
    """A faulty field is read as a stand-in, so check `errors` before using the values."""

    def __init__(self, values: Mapping[str, object] | None = None) -> None:
        self.values = {name: _as_typed(value) for name, value in (values or {}).items()}
        self.errors: dict[str, str] = {}
        self.prefix = "f"
        """Of its fields' ids, for a panel whose fields the page has too."""

    @classmethod
    def posted(cls) -> "Form":
        return cls(request.form)

    def __getitem__(self, name: str) -> str:
        return self.values.get(name, "")

    def refuse(self, name: str, why: str) -> None:
        self.errors.setdefault(name, why)

    def lines(self, name: str, most: int = 2000) -> str:
        text = _CONTROL.sub("", unicodedata.normalize("NFC", self[name]))
        if len(text) > most:
            self.refuse(name, f"Use at most {most:,} characters.")
        return "\n".join(" ".join(line.split()) for line in text.splitlines()).strip()

    def text(self, name: str, most: int = 120, *, required: bool = False) -> str:
        text = " ".join(self.lines(name, most).split())
        if required and not text:
            self.refuse(name, "Fill this in.")
        return text

    def items(self, name: str) -> tuple[str, ...]:
        """Separated by semicolons or commas."""
        return tuple(filter(None, map(str.strip, re.split("[;,]", self.text(name, 300)))))

    def optional_number(self, name: str, most: int) -> float | None:
        return float(self.decimal(name, most)) if self[name].strip() else None

    def email(self, name: str) -> str:
        text = self.text(name, 254)
        if text and not re.fullmatch(r"[^@\s]+@[^@\s]+", text):
            self.refuse(name, "Write an address such as name@example.org.")
        return text

    def flag(self, name: str) -> bool:
        return bool(self[name])

    def whole(self, name: str, least: int, most: int) -> int:
        text = self[name].strip()
        if re.fullmatch(r"[0-9]{1,12}", text) and least <= int(text) <= most:
            return int(text)
        self.refuse(name, f"Use a whole number from {least:,} to {most:,}.")
        return least

    def optional_whole(self, name: str, least: int, most: int) -> int | None:
        return self.whole(name, least, most) if self[name].strip() else None

    def decimal(self, name: str, most: int, places: int = 2) -> Decimal:
        text = self[name].strip().replace(",", ".")
        if re.fullmatch(rf"[0-9]{{1,9}}(\.[0-9]{{1,{places}}})?", text) and Decimal(text) <= most:
            return Decimal(text)
        self.refuse(name, f"Use a number from 0 to {most:,}, with at most {places} decimals.")
        return Decimal(0)

    def money(self, name: str) -> Decimal:
        self.values[name] = self[name].replace(STYLE.get().currency, "").strip()
        amount = self.decimal(name, _MOST_MONEY).quantize(CENT)
        if not amount:
            self.refuse(name, "It must be more than nothing.")
        return amount

    def day(self, name: str) -> date:
        day = parse_day(self[name])
        if day is None:
            self.refuse(name, "Choose a date.")
        return day or date(_YEARS.start, 1, 1)

    def clock(self, name: str) -> time:
        if found := re.fullmatch(r"([01]?[0-9]|2[0-3]):([0-5][0-9])(:00)?", self[name].strip()):
            return time(int(found[1]), int(found[2]))
        self.refuse(name, "Give a time, such as 09:00.")
        return time()

    def choice(self, name: str, options: type[Choice]) -> Choice:
        if self[name] in list(options):
            return options(self[name])
        self.refuse(name, "Choose one of these.")
        return next(iter(options))

    def optional_choice(self, name: str, options: type[Choice]) -> Choice | None:
        return self.choice(name, options) if self[name] else None


def parse_day(text: str) -> date | None:
    try:
        day = date.fromisoformat(text.strip())
    except ValueError:
        return None
    return day if day.year in _YEARS else None


def _as_typed(value: object) -> str:
    if isinstance(value, bool) or value is None:
        return "yes" if value else ""
    if isinstance(value, time):
        return f"{value:%H:%M}"
    return f"{value:g}" if isinstance(value, float) else str(value)
