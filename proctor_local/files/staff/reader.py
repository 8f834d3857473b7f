"""From a staff list to the term's proctors."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from proctor_local.domain.edits.staff import unused_staff_ids
from proctor_local.domain.people import Person, Proctor, ProctorClass
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import fold, squash
from proctor_local.domain.work.register import former_proctors
from proctor_local.files.cells import words
from proctor_local.files.cells.values import (
    is_blank,
    plain_id,
    read_count,
    read_list,
    read_number,
    read_yes_or_no,
    whole_name,
)
from proctor_local.files.opening.limits import FileError
from proctor_local.files.report import ReadingReport, ValueFault, Where
from proctor_local.files.staff import taking_part
from proctor_local.files.staff.columns import (
    CLEAN_COLUMNS,
)
from proctor_local.files.staff.rates import read_rate
from proctor_local.files.tables.layout import (
    Layout,
    Row,
    RowFault,
    confirm_guess,
    is_remark,
    is_units,
)
from proctor_local.files.tables.matching import (
    Directory,
    Identity,
    ask_which_person,
    id_key,
    is_merged_duplicate,
    name_key,
)

_NO_LIMIT = ("no limit", "unlimited", "any")
_UNIT = re.compile(r"(?i) ?h(?:rs?|ours?)?\.?(?: ?(?:/|a|per) ?w(?:ee)?k)?$")
_CLASS_OPTIONS = {name.value: name.value.capitalize() for name in ProctorClass}


def _is_clean(layout: Layout) -> bool:
    return all(map(layout.has, CLEAN_COLUMNS))


def read_staff(
    layouts: Sequence[Layout], term: Term, elsewhere: Sequence[Proctor], report: ReadingReport
) -> list[Proctor]:
    """The file's people. Someone known already keeps whatever the file has no column for."""
    roll = _Roll(term, elsewhere, report)
    for layout in layouts:
        if not layout.has("name", "first_name", "surname"):
            raise FileError("no column of names was found. Say which column holds them.")
        confirm_guess(layout, "name", "the names", report)
        marks = taking_part.unexplained_marks(layout, report)
        for row in layout.rows(report):
            try:
                if not is_remark(row.cells) and taking_part.is_out(row, marks, report):
                    report.leave_out(row.where, str(Identity.of(row)), "marked as not taking part")
                else:
                    roll.take(row)
            except RowFault as error:
                report.faults.append(error.fault)
    return roll.finished()


class _Roll:
    def __init__(self, term: Term, elsewhere: Sequence[Proctor], report: ReadingReport) -> None:
        self._term, self._report = term, report
        self._in_term, self._elsewhere = Directory(term.proctors), Directory(elsewhere)
        self._in_file = Directory(())
        contacts = {proctor.id: proctor.person for proctor in elsewhere}
        self._deleted = Directory(
            replace(proctor, person=contacts.get(proctor.id, proctor.person))
            for proctor in former_proctors(term)
        )
        self._people: dict[str, Proctor] = {}
        self._apart: dict[str, Row] = {}
        self._first_row: dict[str, Where] = {}
        self._cells: dict[str, Sequence[str]] = {}
        self._carpools = {squash(p.carpool): p.carpool for p in term.proctors}

    def take(self, row: Row) -> None:
        clean = _is_clean(row.layout)
        who = Identity.of(row, verbatim=clean)
        if self._is_not_a_person(row, who):
            self._report.leave_out(row.where, row.summary, "not a person")
            return
        known = self._in_term.with_id(who) + self._in_term.with_name(who)
        if one := next((proctor for proctor in known if is_merged_duplicate(who, proctor)), None):
            self._report.leave_out(row.where, str(who), f"merged into {one.name}")
            return
        row.insist_on_short("name", "first_name", "surname", "id", "email", "phone", "carpool")
        if not who.name:
            raise row.fault("name" if "name" in row.columns else "surname", "is not a name")
        if who.email and not re.fullmatch(r"[^@\s]+@[^@\s]+", who.email):
            raise row.fault("email", "is not an e-mail address")
        hourly = row.read("hourly_rate", read_rate)
        if repeated := self._repeat_of(row, who):
            first = self._first_row[repeated.id]
            self._report.note(
                f"{who.name} is in {first} and again in {row.where}; they were merged."
            )
            self._people[repeated.id] = self._filled(
                self._people[repeated.id], row, who, merging=True
            )
        else:
            proctor = self._filled(self._known(row, who), row, who, merging=False)
            self._people[proctor.id], self._first_row[proctor.id] = proctor, row.where
            self._cells[proctor.id] = row.cells
            self._in_file.add(replace(proctor, staff_id=who.staff_id))
        if hourly:
            self._report.rates[(repeated or proctor).id] = hourly
        if "apart" in row.columns and (row["apart"] or not repeated):
            self._apart[(repeated or proctor).id] = row
        self._report.used.add(row.where)

    def finished(self) -> list[Proctor]:
        ids = unused_staff_ids(self._term, self._people.values())
        if any(not proctor.staff_id for proctor in self._people.values()):
            self._report.note("People without an id were given one.")
        named = Directory({**self._term.proctor, **self._people}.values())
        for who, row in self._apart.items():
            self._people[who] = replace(self._people[who], apart=self._kept_apart(row, named))
        return [p if p.staff_id else replace(p, staff_id=next(ids)) for p in self._people.values()]

    def _kept_apart(self, row: Row, everyone: Directory) -> tuple[str, ...]:
        """By id, or by name."""
        found = []
        for item in read_list(row.raw("apart")):
            other = Identity(plain_id(item), whole_name(item), "")
            people = everyone.with_id(other) or everyone.with_name(other)
            if len(people) != 1:
                why = "fits several people" if people else "is nobody in the list or the term"
                self._report.faults.append(row.fault("apart", f"has “{item}”, which {why}").fault)
                break
            found.append(people[0].id)
        return tuple(found)

    @staticmethod
    def _is_not_a_person(row: Row, who: Identity) -> bool:
        footnote = not who.name or len(who.name.split()) > 4 or re.search(r"[\d:]", who.name)
        return is_units(row.cells) or (is_remark(row.cells) and bool(footnote))

    def _repeat_of(self, row: Row, who: Identity) -> Proctor | None:
        namesakes = self._in_file.with_name(who)
        if same_id := [p for p in self._in_file.with_id(who) if p.staff_id == who.staff_id]:
            if same_id[0] not in namesakes:
                first = self._first_row[same_id[0].id]
                raise row.fault("id", f"is already the id of {same_id[0].name}, in {first}")
            return same_id[0]
        for other in namesakes:
            ids, emails = (other.staff_id, who.staff_id), (other.person.email, who.email)
            if all(ids) or (all(emails) and emails[0].casefold() != emails[1].casefold()):
                continue
            if all(emails) or self._same_person(row, who, other):
                return other
        return None

    def _same_person(self, row: Row, who: Identity, other: Proctor) -> bool:
        first = self._first_row[other.id]
        earlier = self._cells[other.id]
        agree = all(
            fold(a) == fold(b) or not (a and b) for a, b in zip(earlier, row.cells, strict=False)
        )
        options = {"same": "The same person", "two": "Two people"}
        question = f"{who.name} is in {first} and again in {row.where}. Is that one person?"
        key = f"repeat:{row.where.sheet}{row.where.row}"
        return self._report.ask(key, question, options, "same" if agree else None) == "same"

    def _known(self, row: Row, who: Identity) -> Proctor:
        """Their record from this term or an earlier one, or else a new one."""

        def untaken(found: list[Proctor]) -> list[Proctor]:
            return [proctor for proctor in found if proctor.id not in self._people]

        by_id, by_email, by_name = (
            untaken(look_up(who))
            for look_up in (
                self._in_term.with_id,
                self._in_term.with_email,
                self._in_term.with_name,
            )
        )
        if by_id and by_id[0] in by_email + by_name:
            return by_id[0]
        if by_id:
            chosen = ask_which_person(
                row, who, by_id, "Someone else, who needs another id", self._report
            )
            if chosen is None and self._report.unanswered == []:
                raise row.fault("id", f"is already the id of {by_id[0].name}")
            return chosen or by_id[0]
        found = by_email or by_name
        contradicted = (
            found and not by_email and (who.staff_id or (who.email and found[0].person.email))
        )
        if len(found) > 1 or contradicted or (by_email and not by_name and who.staff_id):
            found = list(
                filter(None, [ask_which_person(row, who, found, "A new person", self._report)])
            )
        known = found[0] if found else self._once_deleted(row, who) or self._returning(who)
        return known or Proctor(Person(who.name), "")

    def _once_deleted(self, row: Row, who: Identity) -> Proctor | None:
        """Their hours, pay and letters are still here, and are theirs again."""
        by_id, by_name = (
            [proctor for proctor in look_up(who) if proctor.id not in self._people]
            for look_up in (self._deleted.with_id, self._deleted.with_name)
        )
        found = [proctor for proctor in by_id if proctor in by_name] or by_id or by_name
        if len(found) == 1 and found[0] in by_name and (by_id or not who.staff_id):
            return found[0]
        chosen = ask_which_person(row, who, found, "A new person", self._report) if found else None
        if by_id and chosen is None and not self._report.unanswered:
            raise row.fault("id", f"is the id under which {by_id[0].name} was paid")
        return chosen

    def _returning(self, who: Identity) -> Proctor | None:
        """Another term's ids may have been dealt afresh, so a name must agree too."""
        for other in self._elsewhere.with_name(who):
            email = other.person.email.casefold()
            same_email = email == who.email.casefold()
            same_id = bool(who.staff_id) and id_key(who.staff_id) == id_key(other.staff_id)
            taken = other.id in self._term.proctor or other.id in self._people
            if not taken and (same_email or (same_id and not (email and who.email))):
                return replace(other.for_a_new_term(), staff_id="", carpool="")
        return None

    def _filled(self, proctor: Proctor, row: Row, who: Identity, *, merging: bool) -> Proctor:
        """In a second row for the same person, a blank cell never clears a value."""

        def given(key: str) -> bool:
            return key in row.columns and (bool(row[key]) or not merging)

        address = "\n".join(
            row.cells[c]
            for c, key in row.layout.columns.items()
            if key == "address" and row.cells[c]
        )
        contact = {
            "email": who.email,
            "phone": row["phone"],
            "address": address,
            "notes": row.raw("notes"),
        }
        details = {key: text for key, text in contact.items() if given(key)}
        lost = [key for key, text in details.items() if getattr(proctor.person, key) and not text]
        if lost and not self._blanks_clear_details(row, who):
            details = {key: text for key, text in details.items() if text}
        person = replace(proctor.person, **details)
        if not merging and (name_key(who.name) != name_key(person.name) or not who.name.isupper()):
            person = replace(person, name=who.name)
        carpool = "" if fold(row["carpool"]) in ("", "no", "none", "n a") else row["carpool"]
        readers: dict[str, tuple[str, Any]] = {
            "carpool": ("carpool", lambda _: self._carpools.setdefault(squash(carpool), carpool)),
            "excluded": ("refused", lambda _: read_list(row.raw("excluded"))),
            "head": ("head", read_yes_or_no),
            "sae": ("sae", read_yes_or_no),
            "max_shifts": ("max_shifts", _limit),
            "max_hours_week": ("max_hours_week", _hours),
            "tags": ("tags", lambda _: read_list(row.raw("tags").replace(",", ";"))),
        }
        stated = {name: row.read(key, read) for key, (name, read) in readers.items() if given(key)}
        if row["class"] or not (merging or self._has_class(proctor)):
            stated["proctor_class"] = self._class(row)
        return replace(proctor, person=person, staff_id=who.staff_id or proctor.staff_id, **stated)

    def _blanks_clear_details(self, row: Row, who: Identity) -> bool:
        question = f"The file is blank where you have contact details or notes ({who}, for one)."
        options = {"keep": "Keep what I have", "clear": "Clear them"}
        default = "clear" if _is_clean(row.layout) else "keep"
        return self._report.ask("blanks", question, options, default) == "clear"

    def _has_class(self, proctor: Proctor) -> bool:
        who = Identity("", proctor.name, "")
        return proctor.id in self._term.proctor or any(
            other.id == proctor.id for other in self._elsewhere.with_name(who)
        )

    def _class(self, row: Row) -> ProctorClass:
        word = fold(row["class"])
        if known := words.meaning_in(word, words.CLASSES):
            return known
        if word:
            question = f"Which class is “{row['class']}” ({row.where})?"
            answer = self._report.ask(f"class:{word}", question, _CLASS_OPTIONS)
        else:
            question = f"Some people have no class ({row.where}, for one). Which are they?"
            answer = self._report.ask("class", question, _CLASS_OPTIONS, ProctorClass.EXPERIENCED)
        return ProctorClass(answer or ProctorClass.ROOKIE)


def _limit(cell: str) -> int | None:
    if fold(cell) in _NO_LIMIT:
        return None
    try:
        return read_count(cell, 1000)
    except ValueFault as why:
        raise ValueFault(f"{why}; leave it empty for no limit") from why


def _hours(cell: str) -> float | None:
    if is_blank(cell) or fold(cell) in _NO_LIMIT:
        return None
    clock = re.fullmatch(r"(\d{1,3}):([0-5]\d)(?::00)?", cell)
    hours = int(clock[1]) + int(clock[2]) / 60 if clock else read_number(_UNIT.sub("", cell))
    if hours is None or hours > 168:
        raise ValueFault("is not a number of hours in a week; leave it empty for no limit")
    return hours
