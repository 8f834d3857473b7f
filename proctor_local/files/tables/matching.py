"""Which of the known people a row is about: by id, then e-mail, then name."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from proctor_local.domain.people import Proctor
from proctor_local.domain.wording.text import fold
from proctor_local.files.cells.values import is_blank, plain_id, whole_name
from proctor_local.files.report import ReadingReport
from proctor_local.files.tables.layout import Meaning, Row

IDENTITY_MEANINGS = (
    Meaning(
        "id",
        "Id",
        """id!, staff id, employee id, proctor id, person id, employee number, staff number,
        employee no, staff no, emp id, emp no, payroll number, personnel number, id number,
        emp number, emp!, empl id, payroll id, payroll no, personnel id, personnel no, worker id,
        staff code, employee code, staff ref, badge number, badge no, hr id, hr number,
        number!, no!, nr!, matricule, identifiant, numero!, personalnummer, personalnr, pers nr,
        dni, legajo, numero de empleado""",
    ),
    Meaning(
        "name",
        "Name",
        """name, full name, your name, proctor!, invigilator!, employee!, person!, staff!,
        staff member!, lecturer!, teacher!, tutor!, teaching assistant!, assistant!, ta!, who!,
        nom complet, nom et prenom, nom prenom, nom, surveillant!, aufsicht!, nombre completo,
        nombre y apellidos, apellidos y nombre, nombre, vigilante!""",
        lambda cell: "@" not in cell,
    ),
    Meaning(
        "first_name",
        "First name",
        "first name, given name, given names, forename, forenames, first!, prenom, vorname",
    ),
    Meaning(
        "surname",
        "Surname",
        """surname, last name, family name, last!, nom de famille, nachname, familienname,
        apellidos, apellido, primer apellido, apellido paterno, apellido 1""",
    ),
    Meaning("second_surname", "Second surname", "segundo apellido, apellido materno, apellido 2"),
    Meaning(
        "email",
        "E-mail",
        """email, e mail, email address, e mail address, mail, username!, courriel,
        adresse courriel,
        adresse e mail, adresse electronique, e mail adresse, correo, correo electronico""",
    ),
)


class Identity(NamedTuple):
    staff_id: str
    name: str
    email: str

    @classmethod
    def of(cls, row: Row, *, verbatim: bool = False) -> "Identity":
        first, name = row["first_name"], row["name"]
        last = f"{row['surname']} {row['second_surname']}".strip()
        if first and last:
            name = f"{first} {last}"
        elif name and (first or last):
            # "Nom" beside "Prénom" is the surname; "Nombre" beside "Apellidos" is the first name.
            both = set(fold(first or last).split()) <= set(fold(name).split())
            name = whole_name(name) if both else f"{first} {name} {last}".strip()
        elif not verbatim:
            name = whole_name(name) or first or last
        email = row["email"].removeprefix("mailto:").strip("<> ")
        email = "" if is_blank(email) or email == "anonymous" else email
        return cls(plain_id(row["id"]), name, email)

    def __str__(self) -> str:
        return self.name or self.email or self.staff_id


def id_key(staff_id: str) -> str:
    """A spreadsheet may have dropped the leading zeros."""
    return staff_id.lstrip("0") or "0" if staff_id.isdecimal() else staff_id.casefold()


def name_key(name: str) -> str:
    return " ".join(sorted(fold(name).split()))


def is_merged_duplicate(who: Identity, proctor: Proctor) -> bool:
    """Whether this is how a record that was merged into theirs was written."""
    if who.staff_id:
        return any(id_key(who.staff_id) == id_key(other) for other, _ in proctor.other_names)
    names = {name_key(name) for _, name in proctor.other_names} - {name_key(proctor.name)}
    return name_key(who.name) in names


def describe_person(proctor: Proctor) -> str:
    return f"{proctor.name} ({', '.join(filter(None, [proctor.staff_id, proctor.person.email]))})"


class Directory:
    def __init__(self, proctors: Iterable[Proctor]) -> None:
        self._by_id: dict[str, list[Proctor]] = defaultdict(list)
        self._by_email: dict[str, list[Proctor]] = defaultdict(list)
        self._by_name: dict[str, list[Proctor]] = defaultdict(list)
        self._by_word: dict[str, list[Proctor]] = defaultdict(list)
        for proctor in proctors:
            self.add(proctor)

    def add(self, proctor: Proctor) -> None:
        self._by_id[id_key(proctor.staff_id)].append(proctor)
        self._by_email[proctor.person.email.casefold()].append(proctor)
        self._by_name[name_key(proctor.name)].append(proctor)
        for staff_id, name in proctor.other_names:
            self._by_id[id_key(staff_id)].append(proctor)
            if proctor not in self._by_name[name_key(name)]:
                self._by_name[name_key(name)].append(proctor)
        for word in set(fold(proctor.name).split()):
            self._by_word[word].append(proctor)

    def with_id(self, who: Identity) -> list[Proctor]:
        found = self._by_id.get(id_key(who.staff_id), []) if who.staff_id else []
        return [proctor for proctor in found if proctor.staff_id == who.staff_id] or found

    def with_email(self, who: Identity) -> list[Proctor]:
        found = self._by_email.get(who.email.casefold(), []) if who.email else []
        # A household may share an address.
        return [proctor for proctor in found if proctor in self.with_name(who)] or found

    def with_name(self, who: Identity) -> list[Proctor]:
        return self._by_name.get(name_key(who.name), []) if who.name else []

    def with_initials(self, who: Identity) -> list[Proctor]:
        """As in "Z. Côté" or "Côté Z"."""
        parts = fold(who.name).split()
        initials, names = [p for p in parts if len(p) == 1], {p for p in parts if len(p) > 1}

        def fits(proctor: Proctor) -> bool:
            own = fold(proctor.name).split()
            return names <= set(own) and initials[0] in [w[0] for w in own if w not in names][:1]

        return list(filter(fits, self._by_word.get(min(names), []))) if initials and names else []

    def knows(self, cell: str) -> bool:
        who = Identity(plain_id(cell), whole_name(cell), cell)
        return any(
            f(who) for f in (self.with_name, self.with_id, self.with_email, self.with_initials)
        )

    def resembling(self, who: Identity) -> list[Proctor]:
        """People whose name holds this one, or is a slip of the pen away from it."""
        parts = set(fold(who.name).split())
        near = {p.id: p for part in sorted(parts) for p in self._by_word.get(part, [])[:50]}
        names = [name_key(proctor.name) for proctor in near.values()]
        close = get_close_matches(name_key(who.name), names, 5, 0.8)
        return [
            proctor
            for proctor, name in zip(near.values(), names, strict=True)
            if name in close or parts <= set(name.split()) or set(name.split()) <= parts
        ]


def ask_which_person(
    row: Row,
    who: Identity,
    among: Sequence[Proctor],
    otherwise: str,
    report: ReadingReport,
    default: str | None = None,
    *,
    key: str = "",
) -> Proctor | None:
    options = {proctor.staff_id: describe_person(proctor) for proctor in among[:8]} | {
        "none": otherwise
    }
    details = ", ".join(filter(None, who))
    question = f"Who is “{details}” in {row.where}?"
    answer = report.ask(
        f"person:{key or row.where.sheet + str(row.where.row)}", question, options, default
    )
    return next((proctor for proctor in among if proctor.staff_id == answer), None)
