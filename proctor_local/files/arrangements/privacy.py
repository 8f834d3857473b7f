"""Taking students' names and numbers out of a cell, so that they are never stored with a room.

A student's identity is whatever the row holds in the columns that are not read. A cell is taken as
a main part, such as "Library 2", and remarks, such as "(for Ann Lee)". A remark is dropped on
slight evidence. The main part loses only words that match the student.
"""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from proctor_local.domain.wording.text import fold, one_line
from proctor_local.files.cells import words
from proctor_local.files.tables.layout import Layout, Row

_STUDENT_HEADERS = words.phrases(
    """student, candidate, learner, name, surname, forename, firstname, lastname, id, number, no,
    email, e mail, username, etudiant, nom, prenom, matricule, vorname, nachname, matrikelnummer,
    estudiante, alumno, nombre, apellido, apellidos"""
)
_OTHER_HEADERS = words.phrases(
    """course, module, exam, paper, title, room, venue, building, campus, site, location, seat,
    desk, date, time, start, end, duration, length, faculty, department, school, programme, year"""
)
_OF_A_PERSON = words.phrases("student, candidate, exam number, exam id")
_PARTS_OF_PLACES = words.phrases(
    "north, south, east, west, upper, lower, main, wing, annex, annexe, campus, access, house"
)
# A list may call its students "Student A" or "Candidate 7", which says nothing of "Student Centre".
_LABELS = ("student", "candidate")
_TITLES = ("mr", "mrs", "ms", "miss", "mx", "mme", "herr", "frau", "sr", "sra")
_GERMAN_SPELLINGS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
# Where a remark starts or ends. What is in brackets is one remark. The group keeps these marks in
# what `split` gives.
_BETWEEN_PARTS = re.compile(
    r"""( \s*[()\[\]{}<>]\s*
        | (?: \s*[,;:|/\#]\s* | \s+(?:[-–—]|for|with|pour|avec|für|mit|para|con)\s+ )
          (?![^(\[]*[)\]])
    )""",
    re.IGNORECASE | re.VERBOSE,
)
_WORD = re.compile(r"[^\s@()]+@[^\s@()]+|[^\W\d_]+(?:['’][^\W\d_]+)*|\d+")
_POSSESSIVE = re.compile(r"['’]s$")
_LIKE_A_NAME = re.compile(r"(?:[^\W\d_]+[.'’ -]+)+[^\W\d_]+")
_BRACKETS = {"(": ")", "[": "]", "{": "}", "<": ">"}
_LOOSE_ENDS = " -–—_,;:|/#."
# A number of this many digits is too long for a room's, even if no student has it.
_DIGITS_OF_NO_ROOM = 7
# A shorter number, or a shorter piece of a name, could be anybody's.
_LEAST_DIGITS = 4
_LEAST_LETTERS = 3
_LEAST_LETTERS_INSIDE_A_WORD = 5
# From this character on, scripts have short names and no spaces between words.
_FIRST_WIDE_CHARACTER = "\u2e80"


class Cleaned(NamedTuple):
    """A text without students' names and numbers."""

    text: str
    is_doubtful: bool = False
    """Whether a lone word of the main part was taken out, which may be the room's own name."""


class _Identity:
    """The words and numbers by which one student is known."""

    def __init__(self, cells: Iterable[str]) -> None:
        self.names: list[str] = []
        self.numbers: list[str] = []
        for cell in cells:
            pieces = _pieces(cell.partition("@")[0])
            self.names += [piece for piece in pieces if not piece.isdecimal()]
            if not cell.isascii():
                self.names += _pieces(cell.lower().translate(_GERMAN_SPELLINGS))
            if digits := "".join(filter(str.isdecimal, pieces)).lstrip("0"):
                self.numbers.append(digits)

    def has_name(self, word: str) -> bool:
        """Whether a folded word is a name, either end of one, or has one joined to more letters."""
        return any(_is_form_of(word, name) for name in self.names) or self._joins_names(word)

    def _joins_names(self, word: str) -> bool:
        """Whether a word is a name with another name or an initial on it, as "alee" is."""
        others = {*self.names, *(name[0] for name in self.names)}
        return any(
            len(name) > 1
            and (word.removeprefix(name) in others or word.removesuffix(name) in others)
            for name in self.names
            if name in word
        )

    def has_initials(self, word: str) -> bool:
        initials = [name[0] for name in self.names]
        return len(word) <= len(initials) and set(word) <= set(initials)

    def has_number(self, digits: str) -> bool:
        """Whether some digits are a number of the student's, or a long piece of one."""
        is_long = len(digits) >= _LEAST_DIGITS
        digits = digits.lstrip("0")
        return any(digits == each or (is_long and digits in each) for each in self.numbers)


def _is_form_of(word: str, name: str) -> bool:
    if name[0] >= _FIRST_WIDE_CHARACTER:
        return name in word or (len(word) > 1 and word in name)
    if len(word) >= _LEAST_LETTERS and name.startswith(word):
        return True
    if len(word) > _LEAST_LETTERS and name.endswith(word):
        return True
    if len(name) >= _LEAST_LETTERS_INSIDE_A_WORD:
        return name in word
    return len(word) > 1 and word == name


@lru_cache(maxsize=4096)
def _pieces(text: str) -> tuple[str, ...]:
    """A text's folded runs of letters and runs of digits."""
    is_plain = text.isascii() and "'" not in text  # This spares most cells the cost of `fold`.
    return tuple(re.findall(r"\d+|[^\W\d_]+", text.lower() if is_plain else fold(text)))


class Students:
    """Everyone in a list. `places` are the term's, whose words give nobody away."""

    def __init__(self, layouts: Sequence[Layout], places: Collection[str]) -> None:
        self._columns = {layout.sheet.name: _identifying_columns(layout) for layout in layouts}
        self._places = {_pieces(place) for place in places}
        self._place_words = {word for place in self._places for word in place}
        self._place_words.update(words.ROOM_WORDS, words.BUILDING_WORDS, _PARTS_OF_PLACES)
        self._identities: dict[tuple[str, ...], _Identity] = {}
        self._names: set[str] = set()
        self._pairs: set[tuple[str, str]] = set()
        self._numbers: set[str] = set()
        for layout in layouts:
            for cells in layout.sheet.rows[layout.header_row :]:
                student = self._identity(layout, cells)
                self._names.update(name for name in student.names if len(name) > 1)
                self._pairs.update(pairwise(student.names), pairwise(reversed(student.names)))
                self._numbers.update(n for n in student.numbers if len(n) > _LEAST_DIGITS)

    def _identity(self, layout: Layout, cells: Sequence[str]) -> _Identity:
        key = tuple(cells[column] for column in self._columns[layout.sheet.name])
        if key not in self._identities:
            self._identities[key] = _Identity(key)
        return self._identities[key]

    def is_identified(self, row: Row) -> bool:
        """Whether a row has anything that may say who its student is."""
        return any(row.cells[column] for column in self._columns[row.layout.sheet.name])

    def clean(self, text: str, row: Row) -> Cleaned:
        """A text from a row, without the name or number of that row's student or of any other."""
        if not text or _pieces(text) in self._places:
            return Cleaned(text)
        student = self._identity(row.layout, row.cells)
        parts = _BETWEEN_PARTS.split(_without_spaced_numbers(text, student))
        kept = list(parts)
        is_doubtful = False
        for index in range(0, len(parts), 2):
            is_remark = any(kept[:index:2])
            if is_remark and self._gives_away(parts[index], parts[index - 1], student):
                kept[index] = ""
                continue
            kept[index], removed = self._without_private_words(parts[index], student)
            if len(removed) == 1 and removed[0].isalpha() and kept[index]:
                is_doubtful = True
        if "".join(kept) == text:
            return Cleaned(text)
        return Cleaned(_join_parts(kept), is_doubtful)

    def without_own_name(self, row: Row, text: str) -> str:
        """A text that is no place, such as "Scribe for Ann", without the row's student."""
        return self._without_private_words(text, self._identity(row.layout, row.cells))[0]

    def _gives_away(self, remark: str, mark_before: str, student: _Identity) -> bool:
        """Whether a remark is about a person and says nothing of a place, so that it goes whole."""
        found = _folded_words(remark)
        is_aside = mark_before.strip() not in (",", "/", "-", "–", "—", ":")
        if is_aside and _is_like_a_name(remark) and not self._place_words & set(found):
            return True
        if len(found) > 1 and student.has_initials("".join(found)):
            return True
        is_private = [self._is_private_in_remark(word, student, is_aside) for word in found]
        others = [word for word, private in zip(found, is_private, strict=True) if not private]
        has_room_number = any(map(str.isdecimal, others)) and not {"desk", "seat"} & set(others)
        tells_of_a_place = has_room_number or any(
            w.isalpha() and w in self._place_words for w in others
        )
        return any(is_private) and not tells_of_a_place

    def _is_private_in_remark(self, word: str, student: _Identity, is_aside: bool) -> bool:
        if word.isdecimal():
            return (is_aside or len(word) > _LEAST_DIGITS) and student.has_number(word)
        if len(word) == 1 and word < _FIRST_WIDE_CHARACTER:
            return False
        if word in student.names:
            return True
        if word in self._place_words:
            return False
        return word in self._names or student.has_name(word) or student.has_initials(word)

    def _without_private_words(self, part: str, student: _Identity) -> tuple[str, list[str]]:
        """The part without the words that identify a student, and those words."""
        found = _folded_words(part)
        private = set(self._private_positions(found, student))
        if not private and "@" not in part:
            return part, []
        matches = list(_WORD.finditer(part))
        private.update(index for index, match in enumerate(matches) if "@" in match[0])
        # An initial, or a name like "Hall", gives nobody away unless it stands by another name.
        for index in (*range(len(found)), *reversed(range(len(found)))):
            word = found[index]
            is_of_name = word in student.names or word in _TITLES or student.has_initials(word)
            if is_of_name and private & {index - 1, index + 1}:
                private.add(index)
        for index in sorted(private, reverse=True):
            start, end = matches[index].span()
            part = f"{part[:start].rstrip('-_')} {part[end:].lstrip('-_.')}"
        return one_line(part).strip(_LOOSE_ENDS), [found[index] for index in private]

    def _private_positions(self, found: Sequence[str], student: _Identity) -> Iterator[int]:
        for index, word in enumerate(found):
            if word.isdecimal():
                is_known = len(word) > _LEAST_DIGITS and student.has_number(word)
                is_own = len(word) == _LEAST_DIGITS and word.lstrip("0") in student.numbers
                if is_known or is_own or word in self._numbers or len(word) >= _DIGITS_OF_NO_ROOM:
                    yield index
            elif word not in self._place_words and word not in _LABELS and student.has_name(word):
                yield index
        for index, pair in enumerate(pairwise(found)):
            if pair in self._pairs and not self._place_words.issuperset(pair):
                yield from (index, index + 1)


@lru_cache(maxsize=4096)
def _folded_words(text: str) -> tuple[str, ...]:
    return tuple(fold(_POSSESSIVE.sub("", word)) for word in _WORD.findall(text))


def _is_like_a_name(remark: str) -> bool:
    """Whether a remark is two or more words with capitals, as a name that no column has may be."""
    return bool(_LIKE_A_NAME.fullmatch(remark)) and all(w[0].isupper() for w in remark.split())


def _without_spaced_numbers(text: str, student: _Identity) -> str:
    """The text without the student's long numbers, however they are spaced or prefixed."""
    for number in student.numbers:
        if len(number) > _LEAST_DIGITS and number in re.sub(r"\D", "", text):
            spaced = "[ ./-]?".join(number)
            text = re.sub(rf"(?:\b[^\W\d_]{{1,3}}(?=\d))?0*{spaced}", "", text)
    return text


def _join_parts(parts: Sequence[str]) -> str:
    """The parts that are left, each after the mark that led up to it, with brackets closed."""
    text = ""
    for mark, part in zip(["", *parts[1::2]], parts[::2], strict=True):
        part = part.strip(_LOOSE_ENDS)
        if part and text and mark.strip() in _BRACKETS:
            text += f" {mark.strip()}{part}{_BRACKETS[mark.strip()]}"
        elif part and text and mark.strip() not in _BRACKETS.values():
            text += mark + part
        elif part:
            text += f" {part}"
    return one_line(text)


def _identifying_columns(layout: Layout) -> list[int]:
    """The columns that may say who a student is.

    They are those headed like a name or a number, and any other unused column, unless its header
    or its few distinct values show that it is about something else.
    """
    named = []
    unknown = []
    unused = layout.unused_columns
    for column, header in enumerate(map(fold, layout.headers)):
        is_of_other_things = words.mentions(header, [*_OTHER_HEADERS, *words.COMMENTS])
        if words.mentions(header, _STUDENT_HEADERS) and not is_of_other_things:
            if column in unused or header in _STUDENT_HEADERS:
                named.append(column)
        elif column in unused and (not is_of_other_things or words.mentions(header, _OF_A_PERSON)):
            unknown.append(column)

    def count_values(column: int) -> int:
        return len({row[column] for row in layout.sheet.rows[layout.header_row :]})

    students = min(map(count_values, named), default=0)
    return sorted(named + [column for column in unknown if count_values(column) > students / 2])
