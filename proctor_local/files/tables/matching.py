"""Finding which of the known people a row is about: by id, then e-mail, then name."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from proctor_local.domain.people import Proctor
from proctor_local.domain.wording.text import compact, fold
from proctor_local.files.cells.values import is_blank, plain_id, whole_name
from proctor_local.files.report import ReadingReport
from proctor_local.files.tables.layout import Meaning, Row

NOT_A_PROCTOR = "not one of this term's proctors"
"""The reason for leaving out a row about someone who is not known."""

# How alike two names must be, from 0 to 1, to pass for a misspelling, and how many such are kept.
_LEAST_LIKENESS = 0.8
_MOST_NEAR_SPELLINGS = 5
# Comparing names is slow, so only this many people who share a word of the name are compared.
_MOST_COMPARED_PER_WORD = 50
_MOST_PEOPLE_OFFERED = 8
# Ranking everyone is slow, so only a file's first questions offer every person in the term.
_MOST_FULL_PICKERS = 100
# Abbreviations with dots, or one very short word.
_TITLE_AND_NAME = re.compile(r"(?P<title>(?:[^\W\d]+\. ?)+|[^\W\d]{1,4} )(?P<name>\S.*)")
NOBODY = "none"
"""The answer that a name is none of the known people."""

# The columns that can say who a row is about, in any kind of file. A name that ends in "!" must be
# the whole header.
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
    Meaning("prefix", "Before the surname (van, de)", "surname prefix"),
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
    """What a file says about who someone is. Any of the three texts may be empty."""

    staff_id: str
    name: str
    email: str

    @classmethod
    def of(cls, row: Row, *, verbatim: bool = False) -> "Identity":
        """The person that a row is about. With `verbatim`, "Ray, Bob" is not turned round."""
        return cls(plain_id(row["id"]), _name_in(row, verbatim), _email_in(row))

    @classmethod
    def of_cell(cls, cell: str) -> "Identity":
        """The person in a lone cell, whose text could be an id, a name or an e-mail address."""
        return cls(plain_id(cell), whole_name(cell), cell)

    def __str__(self) -> str:
        return self.name or self.email or self.staff_id


def _name_in(row: Row, verbatim: bool) -> str:
    """The whole name, put together from whichever columns of names the row has."""
    name = row["name"]
    first = row["first_name"]
    last = f"{row['surname']} {row['second_surname']}".strip()
    if prefix := row["prefix"]:
        last = last and f"{prefix} {last}"
        name = f"{prefix} {name}" if name and first and not last else name
    if first and last:
        return f"{first} {last}"
    part = first or last
    if name and part:
        if set(fold(part).split()) <= set(fold(name).split()):
            return whole_name(name)
        # "Nom" beside "Prénom" is the surname; "Nombre" beside "Apellidos" is the first name.
        return f"{first} {name} {last}".strip()
    if verbatim:
        return name
    return whole_name(name) or part


def _email_in(row: Row) -> str:
    email = row["email"].removeprefix("mailto:").strip("<> ")
    # Microsoft Forms writes "anonymous" for someone who wasn't signed in.
    return "" if is_blank(email) or email == "anonymous" else email


def id_key(staff_id: str) -> str:
    """An id for comparing: without case, or the leading zeros that a spreadsheet may drop."""
    if staff_id.isdecimal():
        return staff_id.lstrip("0") or "0"
    return staff_id.casefold()


def name_key(name: str) -> str:
    """A name for comparing: without case, accents, punctuation or the order of its words."""
    return " ".join(sorted(fold(name).split()))


def is_merged_duplicate(who: Identity, proctor: Proctor) -> bool:
    """Whether `who` is a duplicate that the office merged into `proctor`.

    The id decides if `who` has one, and otherwise the name.
    """
    if who.staff_id:
        return any(id_key(who.staff_id) == id_key(other) for other, _ in proctor.other_names)
    other_names = {name_key(name) for _, name in proctor.other_names} - {name_key(proctor.name)}
    return name_key(who.name) in other_names


def describe_person(proctor: Proctor) -> str:
    """A person's name, followed by the id and e-mail address that tell namesakes apart."""
    details = ", ".join(filter(None, [proctor.staff_id, proctor.person.email]))
    return f"{proctor.name} ({details})"


class Directory:
    """An index of people by id, e-mail address and name. A look-up gives everyone who fits.

    A person is also found under the ids and names of duplicates that were merged into them.
    """

    def __init__(self, proctors: Iterable[Proctor]) -> None:
        self._by_id: dict[str, list[Proctor]] = defaultdict(list)
        self._by_email: dict[str, list[Proctor]] = defaultdict(list)
        self._by_name: dict[str, list[Proctor]] = defaultdict(list)
        self._by_letters: dict[str, list[Proctor]] = defaultdict(list)
        self._by_word: dict[str, list[Proctor]] = defaultdict(list)
        self._everyone: list[Proctor] = []
        for proctor in proctors:
            self.add(proctor)

    def add(self, proctor: Proctor) -> None:
        """Adds a person to every index."""
        self._everyone.append(proctor)
        self._by_id[id_key(proctor.staff_id)].append(proctor)
        self._by_email[proctor.person.email.casefold()].append(proctor)
        self._by_name[name_key(proctor.name)].append(proctor)
        self._by_letters[compact(proctor.name)].append(proctor)
        for staff_id, name in proctor.other_names:
            self._by_id[id_key(staff_id)].append(proctor)
            if proctor not in self._by_name[name_key(name)]:
                self._by_name[name_key(name)].append(proctor)
        for word in set(fold(proctor.name).split()):
            self._by_word[word].append(proctor)

    def with_id(self, who: Identity) -> list[Proctor]:
        """The people with exactly this id, or else ignoring case and leading zeros."""
        if not who.staff_id:
            return []
        found = self._by_id.get(id_key(who.staff_id), [])
        exact = [proctor for proctor in found if proctor.staff_id == who.staff_id]
        return exact or found

    def with_email(self, who: Identity) -> list[Proctor]:
        """The people with this address. If a household shares it, the name narrows them down."""
        if not who.email:
            return []
        found = self._by_email.get(who.email.casefold(), [])
        same_name = [proctor for proctor in found if proctor in self.with_name(who)]
        return same_name or found

    def with_name(self, who: Identity) -> list[Proctor]:
        """The people whose name has the same words, in any order, or differs only in spaces."""
        if not who.name:
            return []
        return self._by_name.get(name_key(who.name)) or self._by_letters.get(compact(who.name), [])

    def with_initials(self, who: Identity) -> list[Proctor]:
        """The people who fit a name with an initial, such as "Z. Côté" or "Côté Z"."""
        parts = fold(who.name).split()
        initials = [part for part in parts if len(part) == 1]
        spelled_out = {part for part in parts if len(part) > 1}
        if not initials or not spelled_out:
            return []

        def fits(proctor: Proctor) -> bool:
            own_words = fold(proctor.name).split()
            first_of_the_rest = next((word for word in own_words if word not in spelled_out), "")
            return spelled_out <= set(own_words) and first_of_the_rest.startswith(initials[0])

        return list(filter(fits, self._by_word.get(min(spelled_out), [])))

    def knows(self, cell: str) -> bool:
        """Whether a cell's text is anyone's id, e-mail address or name, perhaps with an initial."""
        who = Identity.of_cell(cell)
        look_ups = (self.with_name, self.with_id, self.with_email, self.with_initials)
        return any(look_up(who) for look_up in look_ups)

    def best_matches(self, who: Identity) -> list[Proctor]:
        """The people with this id, or else this e-mail address, or else this name or initials.

        If the id is one person's and the name is another's, one of the two is a mistake, so the
        result has both people.
        """
        by_id = self.with_id(who)
        by_name = self.with_name(who) or self.with_initials(who)
        if by_id and by_id[0] not in by_name:
            return by_id + by_name
        return by_id or self.with_email(who) or by_name

    def resembling(self, who: Identity) -> list[Proctor]:
        """The people whose name contains this name, is contained in it, or is spelled nearly so.

        So are those whose surname it has, as "Bob Rossi" has Roberto Rossi's. Only people who share
        a whole word with the name are considered.
        """
        wanted_words = set(fold(who.name).split())
        sharing_a_word = {
            proctor.id: proctor
            for word in sorted(wanted_words)
            for proctor in self._by_word.get(word, [])[:_MOST_COMPARED_PER_WORD]
        }
        names = [name_key(proctor.name) for proctor in sharing_a_word.values()]
        near_spellings = get_close_matches(
            name_key(who.name), names, _MOST_NEAR_SPELLINGS, _LEAST_LIKENESS
        )
        found = []
        for proctor, name in zip(sharing_a_word.values(), names, strict=True):
            own_words = set(name.split())
            has_surname = fold(proctor.name).rpartition(" ")[2] in wanted_words
            if name in near_spellings or wanted_words <= own_words or has_surname:
                found.append(proctor)
        return found

    def likeliest_first(self, who: Identity) -> list[Proctor]:
        """Everyone, starting with those whose names share the most pairs of letters with `who`."""
        wanted = _letter_pairs(str(who).partition("@")[0])

        def unlikeness(proctor: Proctor) -> tuple[float, str]:
            own = _letter_pairs(proctor.name)
            return -len(wanted & own) / len(wanted | own), fold(proctor.name)

        return sorted(self._everyone, key=unlikeness)


@lru_cache(maxsize=4096)
def _letter_pairs(name: str) -> frozenset[str]:
    padded = f" {fold(name)} "
    return frozenset(padded[index : index + 2] for index in range(len(padded) - 1))


def identify(
    row: Row,
    who: Identity,
    directory: Directory,
    otherwise: str,
    report: ReadingReport,
    *,
    key: str = "",
) -> Proctor | None:
    """The one person in the directory who matches `who`, or else the one whom the user picks.

    Namesakes are asked about for each `key`, or by default for each row. A name that matches nobody
    is asked about once, with everyone on offer. Unless someone resembles it, the default is nobody.
    `otherwise` is the label of that option, for which the result is None, as it is until answered.
    """
    matches = directory.best_matches(who)
    if len(matches) == 1:
        return matches[0]
    if matches:
        return ask_which_person(row, who, matches, otherwise, report, key=key)
    question_key = person_question_key(key or str(who))
    if question_key not in report.choices.answers and (
        titled := _under_title(who, directory, report)
    ):
        return titled
    likely = directory.resembling(who)
    offered = likely
    if len(report.questions) < _MOST_FULL_PICKERS or question_key in report.choices.answers:
        likely_ids = {proctor.id for proctor in likely}
        offered = sorted(directory.likeliest_first(who), key=lambda p: p.id not in likely_ids)
    if not offered:
        return None
    options = {proctor.staff_id: describe_person(proctor) for proctor in offered}
    labels = list(options.items())
    labels.insert(len(likely), (NOBODY, otherwise))
    question = report.pose(
        question_key,
        _who_is(who, row),
        dict(labels),
        default=None if likely else NOBODY,
        former_key=person_question_key(row.key),
    )
    answer = report.record(question)
    return next((proctor for proctor in offered if proctor.staff_id == answer), None)


def _under_title(who: Identity, directory: Directory, report: ReadingReport) -> Proctor | None:
    """The person whose name follows a word like "Dr", if the user says that it is a title."""
    found = _TITLE_AND_NAME.fullmatch(who.name)
    named = directory.with_name(who._replace(name=found["name"])) if found else []
    if not found or len(named) != 1:
        return None
    title = found["title"].strip()
    question = f"Is “{title}” a title, as in “{who.name}”?"
    options = {"yes": "Yes, ignore it before any name", "no": "No, it is part of a name"}
    is_title = report.need(f"word:title:{fold(title)}", question, options) == "yes"
    return named[0] if is_title else None


def _who_is(who: Identity, row: Row) -> str:
    details = ", ".join(dict.fromkeys(filter(None, who)))
    return f"Who is “{details}” in {row.where}?"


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
    """Asks which of some people a row means. None if the user has picked nobody, or not answered.

    `otherwise` is the label of the option for nobody. The question is asked once for each `key`,
    or by default once for each row.
    """
    offered = among[:_MOST_PEOPLE_OFFERED]
    options = {proctor.staff_id: describe_person(proctor) for proctor in offered}
    options[NOBODY] = otherwise
    answer = report.ask(person_question_key(key or row.key), _who_is(who, row), options, default)
    return next((proctor for proctor in among if proctor.staff_id == answer), None)


def person_question_key(key: str) -> str:
    """The key under which a report holds the question that `ask_which_person` asked with `key`."""
    return f"person:{key}"
