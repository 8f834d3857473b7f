"""From the building and room cells of a timetable to the rooms that they name."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from difflib import get_close_matches

from proctor_local.domain.posts import Place
from proctor_local.domain.wording.text import fold, listed, one_line, squash
from proctor_local.files.cells import words
from proctor_local.files.report import ReadingReport

_NUMBER = r"[A-Za-z]{0,2}-?\d[\d.]+[A-Za-z]?"
_BETWEEN = re.compile(r"\s*(?:[,;&+\n]|\s(?:and|et|und|y)\s|\s/\s)\s*")
# Which students write there: "(A-K)", "[Surnames Lee to Z]", "(0001-4999)".
_SPAN = r"[A-Z][^\W\d]{0,11} ?(?:[-–—]| to ) ?[A-Z][^\W\d]{0,11}|\d{3,12} ?(?:[-–—]|to) ?\d{3,12}"
_RANGE = re.compile(
    rf"[(\[] ?(?:(?i:(?:sur|last )?names?|ids?|students?|from):? )*(?:{_SPAN}) ?[)\]]"
)
_BARE_RANGE = re.compile(r"(?<=\d):? [A-Z][a-zA-Z]{0,2} ?[-–] ?[A-Z][a-zA-Z]{0,2}\b")
_LIKELY = {True: "several", False: "one", None: None}
_MOST_ROOMS_COMPARED = 600


class RoomNames:
    """Gives each place one spelling: that of the term, or else the first in the file."""

    def __init__(
        self, known: Iterable[Place], cells: Iterable[Place], report: ReadingReport
    ) -> None:
        self._report = report
        self._buildings: dict[str, str] = {}
        self._spelling: dict[str, Place] = {}
        self._split: dict[Place, list[Place]] = {}
        self._alone = {squash(room or building) for building, room in cells}
        self._known = {self.spelled(place) for place in known}

    def spelled(self, place: Place) -> Place:
        building, room = map(one_line, place)
        building = self._buildings.setdefault(squash(building), building)
        return self._spelling.setdefault(f"{squash(building)}\n{squash(room)}", (building, room))

    def rooms_in(self, place: Place) -> list[Place]:
        if place not in self._split:
            several = self._several(*place)
            self._split[place] = list(dict.fromkeys(map(self.spelled, several or [place])))
        return self._split[place]

    def _several(self, building: str, room: str) -> list[Place]:
        cell, ranges = _without_ranges(room or building)
        parts = [part for part in _BETWEEN.split(cell) if part.strip("/ ")]
        if ranges and len(parts) == 1:
            return self._several(*(place := (building, parts[0]) if room else (parts[0], ""))) or [
                place
            ]
        sure = ranges >= len(parts) or self._separate(parts)
        slashed = [piece for part in parts for piece in _by_slashes(part)]
        if len(slashed) > len(parts) and (sure or len(parts) == 1):
            parts, sure = slashed, self._separate(slashed)
        if len(parts) < 2:
            return []
        parts = _with_shared_prefix([part.strip("/ ") for part in parts], self._alone)
        buildings = [name.strip() for name in building.split("/")]
        if not room:
            places = [(part, "") for part in parts]
        elif len(buildings) == len(parts):
            places = list(zip(buildings, parts, strict=True))
        else:
            places = [(building, part) for part in parts]
        name = one_line(f"{building} {room}")
        options = {"several": f"{len(parts)} rooms: {listed(parts, 12)}", "one": "One room"}
        question = f"Is “{name}” one room or several?"
        answer = self._report.ask(f"rooms:{name}", question, options, _LIKELY[sure])
        return places if answer == "several" else []

    def _separate(self, parts: list[str]) -> bool | None:
        """None where the file gives no sign either way."""
        folded = [fold(part) for part in parts]
        if all(re.fullmatch(_NUMBER, part) for part in parts[1:]) and re.search(
            f"{_NUMBER}$", parts[0]
        ):
            return True
        if any(words.mentions(part, words.BUILDING_WORDS) for part in folded):
            return all(words.mentions(part, words.BUILDING_WORDS) for part in folded)
        numbered = [bool(re.search(r"\d", part)) for part in parts]
        if numbered == [False, True] and squash(parts[1]) not in self._alone:
            return False  # "Southam Hall, 101"
        roomlike = [
            digits or squash(part) in self._alone or words.mentions(name, words.ROOM_WORDS)
            for part, name, digits in zip(parts, folded, numbered, strict=True)
        ]
        lettered = all(len(part) == 1 for part in parts[1:])  # "Gym A, B"
        alone = any(squash(part) in self._alone for part in parts)
        return (
            all(roomlike)
            or lettered
            or alone
            or (None if parts[2:] or sum(roomlike) > 1 else False)
        )

    def merge_near_misses(self, places: Iterable[Place]) -> dict[Place, Place]:
        """Offers each rare spelling for merging into a commoner one that is nearly the same."""
        uses = Counter(places)
        merged: dict[Place, Place] = {}
        settled: dict[tuple[str, ...], dict[str, Place]] = {}
        for place in [*sorted(self._known), *(place for place, _ in uses.most_common())]:
            name = " ".join(place).strip()
            # Rooms that differ in a number or a lone letter are meant to differ.
            marks = tuple(re.findall(r"\d+|(?<![^\W\d])[^\W\d]{1,3}(?![^\W\d])", fold(name)))
            alike = settled.setdefault(marks, {})
            close = get_close_matches(fold(name), list(alike)[:_MOST_ROOMS_COMPARED], 1, 0.88)
            if close and place not in self._known and self._same(name, alike[close[0]]):
                merged[place] = alike[close[0]]
            else:
                alike.setdefault(fold(name), place)
        return merged

    def _same(self, name: str, other: Place) -> bool:
        if name == " ".join(other).strip():
            return True
        question = f"Is “{name}” another spelling of “{' '.join(other).strip()}”?"
        options = {"no": "No, they are two rooms", "yes": "Yes, merge them"}
        default = "yes" if fold(name) == fold(" ".join(other)) else "no"
        return self._report.ask(f"same-room:{name}", question, options, default) == "yes"


def _without_ranges(cell: str) -> tuple[str, int]:
    """Each range ends a room's name."""
    text, count = _RANGE.subn(";", cell)
    bare, more = _BARE_RANGE.subn(";", text)
    return (bare, count + more) if more > 1 else (text, count)


def _by_slashes(text: str) -> list[str]:
    """ "1020/1030" is two rooms, but "1/12" is floor and room."""
    pieces = [piece.strip() for piece in text.split("/")]
    if stem := re.fullmatch(r"(.*\d)[A-Z](?:/[A-Z])+", text):
        return [pieces[0], *(stem[1] + letter for letter in pieces[1:])]
    return pieces if all(len(piece) >= 3 for piece in pieces) else [text]


def _with_shared_prefix(parts: list[str], alone: Collection[str]) -> list[str]:
    """ "Hall 10, 11" names Hall 11."""
    whole = [parts[0]]
    for part in parts[1:]:
        shape = r"\d[\d.]*[A-Za-z]?" if part[0].isdecimal() else "[A-Za-z]"
        prefix = re.fullmatch(rf"(.*[ -]|(?:.* )?[A-Za-z]{{1,8}}(?=\d)){shape}", whole[-1])
        # In "Elm K204, K206" the second has lost its building, unless it stands alone elsewhere.
        building = re.fullmatch(rf"(.* ){_NUMBER}", whole[-1])
        if prefix and re.fullmatch(shape, part):
            whole.append(prefix[1] + part)
        elif building and re.fullmatch(_NUMBER, part) and squash(part) not in alone:
            whole.append(building[1] + part)
        else:
            whole.append(part)
    return whole
