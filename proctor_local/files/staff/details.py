"""Copying a staff list's row onto a proctor: contact details, class, limits and the rest."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from proctor_local.domain.edits.proctor_details import tags_in_use
from proctor_local.domain.people import (
    HOURS_IN_A_WEEK,
    LARGEST_SHIFT_LIMIT,
    Person,
    Proctor,
    ProctorClass,
)
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import fold, list_items, squash
from proctor_local.files.cells import words
from proctor_local.files.cells.values import (
    is_blank,
    read_count,
    read_list,
    read_number,
    read_yes_or_no,
)
from proctor_local.files.report import ReadingReport, ValueFault
from proctor_local.files.staff.columns import is_clean
from proctor_local.files.tables.layout import Row
from proctor_local.files.tables.matching import Identity, name_key

_NO_LIMIT = ("no limit", "unlimited", "any")
_NO_CARPOOL = ("", "no", "none", "n a")
_HOURS_A_WEEK = re.compile(r"(?i) ?h(?:rs?|ours?)?\.?(?: ?(?:/|a|per) ?w(?:ee)?k)?$")
_CLASS_OPTIONS = {name.value: name.value.capitalize() for name in ProctorClass}


class DetailsReader:
    """Updates proctors from the rows of one staff list, spelling each carpool in one way."""

    def __init__(self, term: Term, report: ReadingReport) -> None:
        self._report = report
        self._known_tags = tags_in_use(term)
        self._carpool_spellings = {squash(p.carpool): p.carpool for p in term.proctors}

    def update(
        self, proctor: Proctor, row: Row, who: Identity, *, is_repeat: bool, has_class: bool
    ) -> Proctor:
        """The proctor with what the row states. A detail that the file has no column for is kept.

        In a second row for the same person (`is_repeat`), an empty cell never clears a value. If
        the row states no class, someone who already `has_class` keeps it, and for anyone else the
        user is asked.
        """
        stated_keys = {key for key in row.columns if row[key] or not is_repeat}
        person = self._with_contact_details(proctor.person, row, who, stated_keys)
        same_name_in_capitals = who.name.isupper() and name_key(who.name) == name_key(person.name)
        if not is_repeat and not same_name_in_capitals:
            person = replace(person, name=who.name)
        fields = self._read_fields(row, stated_keys)
        if row["class"] or not has_class:
            fields["proctor_class"] = self._read_class(row)
        return replace(proctor, person=person, staff_id=who.staff_id or proctor.staff_id, **fields)

    def _with_contact_details(
        self, person: Person, row: Row, who: Identity, stated_keys: set[str]
    ) -> Person:
        address_lines = (row.cells[column] for column in row.layout.columns_of("address"))
        texts = {
            "email": who.email,
            "phone": row["phone"],
            "address": "\n".join(filter(None, address_lines)),
            "notes": row.raw("notes"),
        }
        details = {key: text for key, text in texts.items() if key in stated_keys}
        would_clear = any(getattr(person, key) and not text for key, text in details.items())
        if would_clear and not self._ask_if_blanks_clear(row, who):
            details = {key: text for key, text in details.items() if text}
        return replace(person, **details)

    def _ask_if_blanks_clear(self, row: Row, who: Identity) -> bool:
        question = f"The file is blank where you have contact details or notes ({who}, for one)."
        options = {"keep": "Keep what I have", "clear": "Clear them"}
        default = "clear" if is_clean(row.layout) else "keep"
        return self._report.ask("blanks", question, options, default) == "clear"

    def _read_fields(self, row: Row, stated_keys: set[str]) -> dict[str, Any]:
        """The values that the row states, by the name of the field of `Proctor`."""
        fields: dict[str, Any] = {}
        if "carpool" in stated_keys:
            fields["carpool"] = self._spell_carpool(row["carpool"])
        if "excluded" in stated_keys:
            fields["refused"] = read_list(row.raw("excluded"))
        if "tags" in stated_keys:
            fields["tags"] = self._read_tags(row)
        readers: dict[str, Callable[[str], object]] = {
            "head": read_yes_or_no,
            "sae": read_yes_or_no,
            "max_shifts": read_shift_limit,
            "max_hours_week": read_weekly_hours,
        }
        for key, read in readers.items():
            if key in stated_keys:
                fields[key] = row.read(key, read)
        return fields

    def _read_tags(self, row: Row) -> tuple[str, ...]:
        """The row's tags. In the product's own file, a comma is always part of a tag."""
        if is_clean(row.layout):
            return read_list(row.raw("tags"))
        tags = list_items(row.raw("tags"), self._known_tags)
        return tuple(tag for tag in tags if not is_blank(tag))

    def _spell_carpool(self, cell: str) -> str:
        name = "" if fold(cell) in _NO_CARPOOL else cell
        return self._carpool_spellings.setdefault(squash(name), name)

    def _read_class(self, row: Row) -> ProctorClass:
        """The row's class. An unknown word or an empty cell is asked about."""
        word = fold(row["class"])
        if known := words.meaning_in(word, words.CLASSES):
            return known
        if word:
            question = f"Which class is “{row['class']}” ({row.where})?"
            answer = self._report.ask(f"class:{word}", question, _CLASS_OPTIONS)
        else:
            question = f"Some people have no class ({row.where}, for one). Which are they?"
            answer = self._report.ask("class", question, _CLASS_OPTIONS, ProctorClass.EXPERIENCED)
        # Until the user answers, any class lets the rest of the file be read.
        return ProctorClass(answer or ProctorClass.ROOKIE)


def read_shift_limit(cell: str) -> int | None:
    """The most shifts that a cell allows. None means no limit."""
    if fold(cell) in _NO_LIMIT:
        return None
    try:
        return read_count(cell, LARGEST_SHIFT_LIMIT)
    except ValueFault as why:
        raise ValueFault(f"{why}; leave it empty for no limit") from why


def read_weekly_hours(cell: str) -> float | None:
    """The hours in a cell like "12.5", "12:30" or "12 h/week". None means no limit."""
    if is_blank(cell) or fold(cell) in _NO_LIMIT:
        return None
    if as_clock := re.fullmatch(r"(\d{1,3}):([0-5]\d)(?::00)?", cell):
        hours: float | None = int(as_clock[1]) + int(as_clock[2]) / 60
    else:
        hours = read_number(_HOURS_A_WEEK.sub("", cell))
    if hours is None or hours > HOURS_IN_A_WEEK:
        raise ValueFault("is not a number of hours in a week; leave it empty for no limit")
    return hours
