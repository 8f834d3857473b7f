"""Reading a staff list as proctors."""

import re
from collections.abc import Sequence
from dataclasses import replace

from proctor_local.domain.edits.staff import unused_staff_ids
from proctor_local.domain.edits.twins import with_details_of_both
from proctor_local.domain.people import Person, Proctor
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import fold, listed
from proctor_local.files.cells.values import read_list
from proctor_local.files.report import ReadingReport, Where
from proctor_local.files.staff.columns import EMAIL_ADDRESS, NAME_KEYS, is_clean
from proctor_local.files.staff.details import DetailsReader
from proctor_local.files.staff.known_people import KnownPeople
from proctor_local.files.staff.rates import read_rate
from proctor_local.files.staff.taking_part import ask_about_yes_no_columns, is_not_taking_part
from proctor_local.files.tables.layout import (
    Layout,
    Row,
    RowFault,
    count_filled,
    is_lone_text,
    is_row_of_units,
)
from proctor_local.files.tables.matching import Directory, Identity

# A lone text with more words than this is a footnote, and not a person with only a name.
_MOST_WORDS_IN_LONE_NAME = 4


def read_staff(
    layouts: Sequence[Layout], term: Term, elsewhere: Sequence[Proctor], report: ReadingReport
) -> list[Proctor]:
    """The people of a staff list. Their hourly rates go into `report.rates`.

    Someone known from this term or from `elsewhere` (other terms) keeps each detail that the file
    has no column for.
    """
    staff = _StaffList(term, elsewhere, report)
    for layout in layouts:
        excluding_answers = ask_about_yes_no_columns(layout, report)
        rows = list(layout.rows(report))
        headings = _ask_about_headings(rows, report)
        for row in rows:
            try:
                may_be_title = is_lone_text(row.cells)
                if row.where in headings:
                    report.leave_out(row.where, row.summary, "a heading")
                elif not may_be_title and is_not_taking_part(row, excluding_answers, report):
                    report.leave_out(row.where, str(Identity.of(row)), "marked as not taking part")
                else:
                    staff.add_row(row)
            except RowFault as error:
                report.faults.append(error.fault)
    return staff.finish()


class _StaffList:
    """Collects a file's people row by row, merging the rows that are about the same person."""

    def __init__(self, term: Term, elsewhere: Sequence[Proctor], report: ReadingReport) -> None:
        self._term = term
        self._report = report
        # These three are by proctor id.
        self._people: dict[str, Proctor] = {}
        self._first_rows: dict[str, Row] = {}
        self._rows_with_apart: dict[str, Row] = {}
        self._merged_rows: list[tuple[str, Row, Identity]] = []
        self._earlier_in_file = Directory(())
        self._known = KnownPeople(term, elsewhere, claimed_ids=self._people, report=report)
        self._details = DetailsReader(term, report)

    def add_row(self, row: Row) -> None:
        """Adds a row's person, or reports the row as left out. A bad row raises `RowFault`."""
        who = Identity.of(row, verbatim=is_clean(row.layout))
        if _is_not_a_person(row, who):
            self._report.leave_out(row.where, row.summary, "not a person")
            return
        if kept := self._known.merged_into(who):
            self._report.leave_out(row.where, str(who), f"merged into {kept.name}")
            self._merged_rows.append((kept.id, row, who))
            return
        _check_identity(row, who)
        hourly_rate = row.read("hourly_rate", read_rate)
        earlier = self._find_earlier(row, who)
        proctor = self._merge_row(earlier.id, row, who) if earlier else self._add_person(row, who)
        if hourly_rate:
            self._report.rates[proctor.id] = hourly_rate
        if "apart" in row.columns and (row["apart"] or not earlier):
            self._rows_with_apart[proctor.id] = row
        self._report.used.add(row.where)

    def finish(self) -> list[Proctor]:
        """The file's people, each with a staff id and with the people to keep them apart from."""
        new_ids = unused_staff_ids(self._term, self._people.values())
        if any(not proctor.staff_id for proctor in self._people.values()):
            self._report.note("People without an id were given one.")
        # A row may name someone further down, so this has to wait until every row is read.
        everyone = Directory({**self._term.proctor, **self._people}.values())
        for proctor_id, row in self._rows_with_apart.items():
            apart = self._read_apart(row, everyone)
            self._people[proctor_id] = replace(self._people[proctor_id], apart=apart)
        for kept_id, row, who in self._merged_rows:
            if kept_id in self._people:
                self._add_merged_row(kept_id, row, who, everyone)
        return [
            proctor if proctor.staff_id else replace(proctor, staff_id=next(new_ids))
            for proctor in self._people.values()
        ]

    def _add_merged_row(self, kept_id: str, row: Row, who: Identity, everyone: Directory) -> None:
        """Adds what a merged duplicate's row says, so that blanks in the kept row don't undo it."""
        blank = Proctor(Person(who.name), who.staff_id)
        try:
            duplicate = self._details.update(blank, row, who, is_repeat=True, has_class=True)
        except RowFault as error:
            self._report.faults.append(error.fault)
            return
        if "apart" in row.columns:
            duplicate = replace(duplicate, apart=self._read_apart(row, everyone))
        self._people[kept_id] = with_details_of_both(self._people[kept_id], duplicate)

    def _add_person(self, row: Row, who: Identity) -> Proctor:
        proctor = self._known.find(row, who) or Proctor(Person(who.name), staff_id="")
        has_class = self._known.has_class(proctor)
        proctor = self._details.update(proctor, row, who, is_repeat=False, has_class=has_class)
        self._people[proctor.id] = proctor
        self._first_rows[proctor.id] = row
        # Later rows are compared with the id that the file gave, and not with one from the term.
        self._earlier_in_file.add(replace(proctor, staff_id=who.staff_id))
        return proctor

    def _merge_row(self, proctor_id: str, row: Row, who: Identity) -> Proctor:
        first = self._first_rows[proctor_id].where
        self._report.note(f"{who.name} is in {first} and again in {row.where}; they were merged.")
        proctor = self._people[proctor_id]
        proctor = self._details.update(proctor, row, who, is_repeat=True, has_class=True)
        self._people[proctor_id] = proctor
        return proctor

    def _find_earlier(self, row: Row, who: Identity) -> Proctor | None:
        """The person of an earlier row whom this row is about too, if there is one."""
        namesakes = self._earlier_in_file.with_name(who)
        same_id = [p for p in self._earlier_in_file.with_id(who) if p.staff_id == who.staff_id]
        if same_id:
            holder = same_id[0]
            if holder not in namesakes:
                first = self._first_rows[holder.id].where
                raise row.fault("id", f"is already the id of {holder.name}, in {first}")
            return holder
        return next((other for other in namesakes if self._is_same_person(row, who, other)), None)

    def _is_same_person(self, row: Row, who: Identity, namesake: Proctor) -> bool:
        """Whether a row is about the same person as an earlier row with the same name.

        Two ids mean two people, and two e-mail addresses decide by being equal or not. Otherwise
        the user is asked.
        """
        if who.staff_id and namesake.staff_id:
            return False
        if who.email and namesake.person.email:
            return who.email.casefold() == namesake.person.email.casefold()
        first = self._first_rows[namesake.id]
        filled_pairs = [(a, b) for a, b in zip(first.cells, row.cells, strict=False) if a and b]
        rows_agree = all(fold(a) == fold(b) for a, b in filled_pairs)
        options = {"same": "The same person", "two": "Two people"}
        question = f"{who.name} is in {first.where} and again in {row.where}. Is that one person?"
        default = "same" if rows_agree else None
        return self._report.ask(f"repeat:{row.key}", question, options, default) == "same"

    def _read_apart(self, row: Row, everyone: Directory) -> tuple[str, ...]:
        """The proctor ids of the people that a row's "apart" cell lists, by staff id or by name."""
        found = []
        for item in read_list(row.raw("apart")):
            other = Identity.of_cell(item)
            people = everyone.with_id(other) or everyone.with_name(other)
            if len(people) != 1:
                why = "fits several people" if people else "is nobody in the list or the term"
                self._report.faults.append(row.fault("apart", f"has “{item}”, which {why}").fault)
                break
            found.append(people[0].id)
        return tuple(found)


def _ask_if_header(first: Row, report: ReadingReport) -> bool:
    """Asks whether a first row is the header, in a table of single words where nothing shows it."""
    has_header = first.layout.header_row or report.choices.header_row is not None
    is_all_words = not re.search(r"[\d@]", "".join(first.cells))
    is_split_name = len(first.layout.columns_of(*NAME_KEYS)) > 1
    if has_header or not (is_all_words and is_split_name):
        return False
    question = f"Is “{first.summary}” in {first.where} a person?"
    options = {"person": "Yes", "header": "No, it is the header"}
    return report.ask("first-row", question, options) == "header"


def _ask_about_headings(rows: Sequence[Row], report: ReadingReport) -> set[Where]:
    """The rows that have a name, but that the user says are the header or head a section."""
    headings = {row.where for row in rows[:1] if _ask_if_header(row, report)}
    lone = [
        row
        for row in rows
        if count_filled(row.cells) == 1 and not _is_not_a_person(row, Identity.of(row))
    ]
    if not lone or len(lone) > len(rows) / 2:
        return headings
    names = [str(Identity.of(row)) for row in lone]
    others = [row for row in rows if count_filled(row.cells) > 1]
    stand_out = all(map(str.isupper, names)) and not all(r["name"].isupper() for r in others)
    head_the_list = lone[0] is rows[0] and len(lone) > 1
    lack_ids = all(row["id"] for row in others)
    question = (
        f"Some rows have nothing but a name: {listed(f'“{n}”' for n in names)}. What are they?"
    )
    options = {"people": "People", "headings": "Headings: leave them out", "each": "Ask about each"}
    default = None if stand_out or head_the_list or lack_ids else "people"
    answer = report.ask("lone-names", question, options, default)
    for row, name in zip(lone, names, strict=True):
        own = answer
        if answer == "each":
            one = {"people": "A person", "headings": "A heading"}
            own = report.ask(f"lone-name:{fold(name)}", f"What is “{name}”?", one)
        if own == "headings":
            headings.add(row.where)
    return headings


def _is_not_a_person(row: Row, who: Identity) -> bool:
    """Whether a row is a row of units, a heading or a footnote."""
    if is_row_of_units(row.cells) or who.name.endswith(":"):
        return True
    if is_lone_text(row.cells) and count_filled(row.cells) > 1:
        return True  # One text that is merged across the table.
    if not (who.name or who.email or re.search(r"\d", who.staff_id)):
        return count_filled(row.cells) <= len(row.cells) / 2
    has_few_words = 0 < len(who.name.split()) <= _MOST_WORDS_IN_LONE_NAME
    could_be_a_name = has_few_words and not re.search(r"[\d:]", who.name)
    return is_lone_text(row.cells) and not could_be_a_name


def _check_identity(row: Row, who: Identity) -> None:
    row.insist_on_short(*NAME_KEYS, "id", "email", "phone", "carpool")
    if not who.name:
        raise row.fault("name" if "name" in row.columns else "surname", "is not a name")
    if who.email and not EMAIL_ADDRESS.fullmatch(who.email):
        raise row.fault("email", "is not an e-mail address")
