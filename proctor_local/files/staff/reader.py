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
    _items,
    count,
    is_blank,
    number,
    plain_id,
    readable_by,
    whole_name,
    yes_or_no,
)
from proctor_local.files.opening.limits import FileError
from proctor_local.files.opening.sheet import Sheet
from proctor_local.files.report import Choices, ReadingReport, ValueFault, Where
from proctor_local.files.staff import taking_part
from proctor_local.files.staff.rates import read_rate
from proctor_local.files.tables.layout import (
    Layout,
    Meaning,
    Row,
    RowFault,
    confirm_guess,
    guess_by_look,
    guess_layout,
    is_remark,
    is_units,
    mostly,
)
from proctor_local.files.tables.matching import (
    IDENTITY_MEANINGS,
    Directory,
    Identity,
    choose,
    id_key,
    is_other_record,
    name_key,
)

CLEAN_COLUMNS = ("id", "name", "email", "class", "carpool", "excluded", "head", "sae", "max_shifts")
CONTACT_COLUMNS = ("phone", "address", "notes")
_NO_LIMIT = ("no limit", "unlimited", "any")
_UNIT = re.compile(r"(?i) ?h(?:rs?|ours?)?\.?(?: ?(?:/|a|per) ?w(?:ee)?k)?$")
_CLASS_OPTIONS = {name.value: name.value.capitalize() for name in ProctorClass}

MEANINGS = (
    *IDENTITY_MEANINGS,
    Meaning(
        "class",
        "Class",
        """class, category, level, grade, rank, seniority, experience, type, status, classe,
        categorie, niveau, statut, klasse, kategorie, stufe, erfahrung, clase, categoria, nivel""",
    ),
    Meaning(
        "carpool",
        "Carpool",
        """carpool, car pool, car share, rideshare, ride share, lift share, car!, covoiturage,
        fahrgemeinschaft, coche compartido""",
    ),
    Meaning(
        "excluded",
        "Refused places",
        """excluded, exclusions, refused, refuses, refusals, avoid, wont work, will not work,
        exclus, refus, ausgeschlossen, excluido, excluidos""",
    ),
    Meaning(
        "head",
        "Head proctor",
        "head, head proctor, chief, lead, chef, responsable, hauptaufsicht, leitung, jefe",
        readable_by(yes_or_no),
    ),
    Meaning(
        "sae",
        "SAE proctor",
        """sae, special arrangement, special arrangements, special needs, access arrangements,
        extra time, accommodations, amenagements, tiers temps, nachteilsausgleich""",
        readable_by(yes_or_no),
    ),
    Meaning(
        "max_shifts",
        "Shift limit",
        """max shifts, maximum shifts, shift limit, max!, maximum!, limit!, max quarts,
        max schichten, max turnos""",
    ),
    Meaning(
        "max_hours_week",
        "Most hours a week",
        """max hours week, max hours, maximum hours, hours a week, hours per week, weekly hours,
        hours week, hour limit, hours limit, hour cap, hours cap, weekly cap, weekly limit,
        heures par semaine, heures max, wochenstunden, stunden pro woche, horas por semana""",
    ),
    Meaning("apart", "Kept apart from", "apart!, keep apart, kept apart, apart from, not with!"),
    Meaning("tags", "Tags", "tags!, tag!, skills!, competences!, kenntnisse!"),
    Meaning(
        "hourly_rate",
        "Hourly rate",
        """hourly rate, hourly pay, hourly wage, pay rate, rate of pay, per hour, rate!, wage!,
        hourly!, pay!, taux horaire, salaire horaire, taux!, stundenlohn, stundensatz,
        tarifa por hora, tarifa!""",
        lambda cell: bool(re.search(r"\d", cell)),
    ),
    Meaning(
        "phone",
        "Phone",
        """phone, telephone, phone number, mobile, cell, tel, portable, telefon, telefonnummer,
        handy, telefono, movil, celular""",
    ),
    Meaning(
        "address",
        "Postal address",
        """address, postal address, street, city, town, province, state, postcode, postal code, zip,
        country, adresse, rue, ville, code postal, anschrift, strasse, plz, ort!, wohnort,
        direccion, calle, ciudad, codigo postal""",
        lambda cell: "@" not in cell,
        several=True,
    ),
    *taking_part.MEANINGS,
    Meaning("notes", "Notes", ", ".join(words.COMMENTS)),
)


def _is_clean(layout: Layout) -> bool:
    return all(map(layout.has, CLEAN_COLUMNS))


def staff_layout(sheet: Sheet, choices: Choices) -> Layout:
    layout = guess_layout(sheet, MEANINGS, choices)
    if not layout.header_row and choices.header_row is None and (row := _unknown_header(sheet)):
        layout = guess_layout(sheet, MEANINGS, replace(choices, header_row=row))
    taking_part.claim_status_column(
        layout, next((c for c, k in choices.columns.items() if k == "class"), None)
    )
    few = len(layout.columns) < 2
    guess_by_look(layout, "email", mostly(re.compile(r"[^@\s]+@[^@\s]+").fullmatch), choices)
    if few:
        guess_by_look(layout, "class", mostly(lambda cell: fold(cell) in words.CLASSES), choices)
        guess_by_look(layout, "id", _id_merit, choices)
    if not layout.has("name", "first_name", "surname"):
        guess_by_look(layout, "name", _name_merit, choices)
    return layout


def _id_merit(cells: list[str]) -> float:
    """Row numbers would name other people in the next list."""
    counts_rows = len(cells) > 2 and cells == [str(number + 1) for number in range(len(cells))]
    usable = not counts_rows and len(set(cells)) > 0.9 * len(cells)
    return usable * mostly(re.compile(r"[A-Za-z-]{0,3}\d{1,9}").fullmatch)(cells)


def _name_merit(cells: list[str]) -> float:
    variety = len(set(cells)) / len(cells)
    return mostly(re.compile(r"[^\d@]+[ ,][^\d@]+").fullmatch)(cells) * (0.5 + 0.5 * variety)


def _unknown_header(sheet: Sheet) -> int:
    """The first full row is one if it has words where every row below has a number or an @."""
    rows = [(n, row) for n, row in enumerate(sheet.rows[:40]) if any(row) and not is_remark(row)]
    telltale = re.compile(r"[\d@]").search
    for column in range(sheet.width if rows[2:] else 0):
        top, *below = (row[column] for _, row in rows)
        filled = list(filter(None, below))
        if top and not telltale(top) and filled[1:] and all(map(telltale, filled)):
            return rows[0][0] + 1
    return 0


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
        if one := next((proctor for proctor in known if is_other_record(who, proctor)), None):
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
        for item in _items(row.raw("apart")):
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
            chosen = choose(row, who, by_id, "Someone else, who needs another id", self._report)
            if chosen is None and self._report.unanswered == []:
                raise row.fault("id", f"is already the id of {by_id[0].name}")
            return chosen or by_id[0]
        found = by_email or by_name
        contradicted = (
            found and not by_email and (who.staff_id or (who.email and found[0].person.email))
        )
        if len(found) > 1 or contradicted or (by_email and not by_name and who.staff_id):
            found = list(filter(None, [choose(row, who, found, "A new person", self._report)]))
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
        chosen = choose(row, who, found, "A new person", self._report) if found else None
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
            "excluded": ("refused", lambda _: _items(row.raw("excluded"))),
            "head": ("head", yes_or_no),
            "sae": ("sae", yes_or_no),
            "max_shifts": ("max_shifts", _limit),
            "max_hours_week": ("max_hours_week", _hours),
            "tags": ("tags", lambda _: _items(row.raw("tags").replace(",", ";"))),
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
        return count(cell, 1000)
    except ValueFault as why:
        raise ValueFault(f"{why}; leave it empty for no limit") from why


def _hours(cell: str) -> float | None:
    if is_blank(cell) or fold(cell) in _NO_LIMIT:
        return None
    clock = re.fullmatch(r"(\d{1,3}):([0-5]\d)(?::00)?", cell)
    hours = int(clock[1]) + int(clock[2]) / 60 if clock else number(_UNIT.sub("", cell))
    if hours is None or hours > 168:
        raise ValueFault("is not a number of hours in a week; leave it empty for no limit")
    return hours
