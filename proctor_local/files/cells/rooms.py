"""Working out which rooms a timetable's building and room cells name, and how to spell them."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from difflib import get_close_matches
from typing import NamedTuple

from proctor_local.domain.posts import Place
from proctor_local.domain.wording.text import compact, fold, listed, one_line, squash
from proctor_local.files.cells import words
from proctor_local.files.report import ReadingReport

# A room's number: "101", "K204", "B-1.12" or "10A".
_NUMBER = r"[A-Za-z]{0,2}-?\d[\d.]+[A-Za-z]?"
_BETWEEN_ROOMS = re.compile(r"\s*(?:[,;&+\n]|\s(?:and|et|und|y)\s|\s/\s)\s*")
# A range says which students write in a room: "(A-K)", "[Surnames Lee to Z]", "(0001-4999)".
_SPAN = r"[A-Z][^\W\d]{0,11} ?(?:[-–—]| to ) ?[A-Z][^\W\d]{0,11}|\d{3,12} ?(?:[-–—]|to) ?\d{3,12}"
_RANGE = re.compile(
    rf"[(\[] ?(?:(?i:(?:sur|last )?names?|ids?|students?|from):? )*(?:{_SPAN}) ?[)\]]"
)
# A range without brackets: "B12 A-L".
_BARE_RANGE = re.compile(r"(?<=\d):? [A-Z][a-zA-Z]{0,2} ?[-–] ?[A-Z][a-zA-Z]{0,2}\b")
# Numbers, and words of up to three letters. Rooms that differ in these are meant to differ.
_DISTINGUISHING = re.compile(r"\d+|(?<![^\W\d])[^\W\d]{1,3}(?![^\W\d])")
# How alike two names must be, from 0 to 1, to be offered for merging.
_LEAST_LIKENESS = 0.88
# Comparing names is slow, so each is compared with at most this many others.
_MOST_ROOMS_COMPARED = 600
_MOST_ROOMS_LISTED = 12
# More cells than this that are alike get one question between them.
_MOST_ASKED_SINGLY = 3
_ONE_BY_ONE = "each"
# Two numbered names with a small word between them, which may be any language's "and".
_JOINED_BY_A_WORD = re.compile(r"(.*\d[A-Za-z]?) [^\W\dA-Z]{1,3} ((?:\S+ )?\S*\d\S*)")
_ANY_JOINER = re.compile(r" \S{1,5}(?= )")


class _Parts(NamedTuple):
    """The rooms that a building cell and a room cell may name."""

    whole: Place
    """The place, if the cells name only one."""
    names: list[str]
    are_rooms: bool | None
    """Whether the names seem to be separate rooms. None if nothing shows it."""

    @property
    def pattern(self) -> str:
        """What cells that are alike share: the guess, and the signs between their names."""
        building, room = self.whole
        signs = "".join(sorted(set(re.findall("[,;&+/]", room or building))))
        return f"{_GUESSES[self.are_rooms] or 'unsure'}{signs}"


_GUESSES = {True: "several", False: "one", None: None}


class RoomNames:
    """Splits cells that name several rooms, and gives each place one spelling.

    `known` are the term's places, whose spelling wins over the file's. `cells` are all the building
    and room cells of the file: a name that fills a cell by itself is likely to be a whole room.
    """

    def __init__(
        self, known: Iterable[Place], cells: Iterable[Place], report: ReadingReport
    ) -> None:
        self._report = report
        self._building_spellings: dict[str, str] = {}
        self._place_spellings: dict[tuple[str, str], Place] = {}
        self._rooms_by_cell: dict[Place, list[Place]] = {}
        distinct_cells = list(dict.fromkeys(cells))
        self._seen_alone = {squash(room or building) for building, room in distinct_cells}
        self._alike: dict[str, list[str]] = defaultdict(list)
        for parts in (self._find_parts(*cell) for cell in distinct_cells):
            if len(parts.names) > 1:
                self._alike[parts.pattern].append(one_line(" ".join(parts.whole)))
        self._known = {self.spelled(place) for place in known}

    def spelled(self, place: Place) -> Place:
        """The first spelling that was seen of this place, ignoring case and spacing."""
        building, room = map(one_line, place)
        building = self._building_spellings.setdefault(squash(building), building)
        return self._place_spellings.setdefault((squash(building), squash(room)), (building, room))

    def rooms_in(self, place: Place) -> list[Place]:
        """Each room that a building cell and a room cell name. If several, the user is asked."""
        if place not in self._rooms_by_cell:
            rooms = self._split(*place)
            self._rooms_by_cell[place] = list(dict.fromkeys(map(self.spelled, rooms)))
        return self._rooms_by_cell[place]

    def _split(self, building: str, room: str) -> list[Place]:
        """The rooms that two cells name. If there is no room, the building's cell is split."""
        parts = self._find_parts(building, room)
        if len(parts.names) < 2 or not self._ask_if_several(parts):
            return [parts.whole]
        if room:
            return _in_buildings(building, parts.names)
        return [(name, "") for name in parts.names]

    def _find_parts(self, building: str, room: str) -> _Parts:
        cell, ranges = _replace_ranges(room or building)
        parts = [part for part in _BETWEEN_ROOMS.split(cell) if part.strip("/ ")]
        if ranges and len(parts) == 1:
            # Read again without the range, which is no part of the name.
            return self._find_parts(building, parts[0]) if room else self._find_parts(parts[0], "")
        if not parts:
            return _Parts((building, room), [], are_rooms=False)
        joined = _JOINED_BY_A_WORD.fullmatch(parts[-1])
        if both := self._split_into_seen_rooms(parts[-1]):
            parts[-1:] = both
            is_list: bool | None = True
        elif joined and not words.mentions(fold(cell), words.BUILDING_WORDS):
            parts[-1:] = joined.groups()
            is_list = True if self._are_separate_rooms(parts) else None
        else:
            parts, is_list = self._split_further(parts, ranges)
        names = _with_shared_prefix([part.strip("/ ") for part in parts], self._seen_alone)
        return _Parts((building, room), names, is_list)

    def _split_into_seen_rooms(self, text: str) -> list[str]:
        """Two rooms that fill cells by themselves, if a text joins them by any word or sign."""
        for joiner in _ANY_JOINER.finditer(text):
            rooms = [text[: joiner.start()], text[joiner.end() + 1 :]]
            if all(squash(room) in self._seen_alone for room in rooms):
                return rooms
        return []

    def _split_further(self, parts: list[str], ranges: int) -> tuple[list[str], bool | None]:
        """The parts, split at slashes too where that fits, and whether they seem separate rooms.

        The second is None if nothing shows it. `ranges` counts the cell's ranges of students.
        """
        is_list = ranges >= len(parts) or self._are_separate_rooms(parts)
        slashed = [piece for part in parts for piece in _split_at_slashes(part)]
        if len(slashed) > len(parts) and (is_list or len(parts) == 1):
            return slashed, self._are_separate_rooms(slashed)
        return parts, is_list

    def _ask_if_several(self, parts: _Parts) -> bool:
        """Asks whether cells name several rooms. Many cells that are alike share one question."""
        name = one_line(" ".join(parts.whole))
        key = f"rooms:{name}"
        guess = _GUESSES[parts.are_rooms]
        alike = self._alike[parts.pattern]
        if len(alike) > _MOST_ASKED_SINGLY and key not in self._report.choices.answers:
            question = f"Is each of {_quote(alike)} one room or several?"
            options = {"several": "Several rooms", "one": "One room"}
            answer = self._ask_about_all(f"rooms-like:{parts.pattern}", question, options, guess)
            if answer != _ONE_BY_ONE:
                return answer == "several"
        rooms = listed(parts.names, _MOST_ROOMS_LISTED)
        options = {"several": f"{len(parts.names)} rooms: {rooms}", "one": "One room"}
        question = f"Is “{name}” one room or several?"
        return self._report.ask(key, question, options, guess) == "several"

    def _ask_about_all(
        self, key: str, question: str, options: Mapping[str, str], default: str | None
    ) -> str | None:
        return self._report.ask(key, question, {**options, _ONE_BY_ONE: "Ask about each"}, default)

    def _are_separate_rooms(self, parts: list[str]) -> bool | None:
        """Whether each part of a cell is a room. None if the file gives no sign either way."""
        first, *others = parts
        if re.search(f"{_NUMBER}$", first) and all(re.fullmatch(_NUMBER, p) for p in others):
            return True  # "Hall 10, 11"
        names_building = [words.mentions(fold(part), words.BUILDING_WORDS) for part in parts]
        if any(names_building):
            return all(names_building)  # "Block A, Block B", but not "Oak Building, 12"
        seen_alone = [squash(part) in self._seen_alone for part in parts]
        if list(map(_has_digit, parts)) == [False, True] and not seen_alone[1]:
            return False  # "Southam Hall, 101"
        if any(seen_alone) or all(len(part) == 1 for part in others):
            return True  # "Gym A, B"
        if len({fold(part).partition(" ")[0] for part in parts}) == 1:
            return True  # "Quarry A, Quarry B"
        roomlike = sum(map(_looks_like_room, parts))
        if roomlike == len(parts):
            return True
        if len(parts) > 2 or not roomlike:
            return None
        return False

    def merge_near_misses(self, places: Iterable[Place]) -> dict[Place, Place]:
        """Asks whether rare spellings are mistakes for commoner or known places that look alike.

        `places` has a place once for each use. The result maps each misspelt place to the right
        one.
        """
        groups: dict[tuple[str, ...], dict[str, Place]] = {}
        pairs: dict[Place, Place] = {}
        commonest_first = [place for place, _ in Counter(places).most_common()]
        for place in sorted(self._known) + commonest_first:
            group = groups.setdefault(tuple(_DISTINGUISHING.findall(fold(_full_name(place)))), {})
            name = compact(_full_name(place))
            close = [name]
            if name not in group:
                candidates = list(group)[:_MOST_ROOMS_COMPARED]
                close = get_close_matches(name, candidates, n=1, cutoff=_LEAST_LIKENESS)
            if close and place not in self._known:
                pairs[place] = group[close[0]]
            group.setdefault(name, place)
        alike: dict[bool, list[str]] = defaultdict(list)
        for place, other in pairs.items():
            alike[_have_same_letters(place, other)].append(
                f"{_full_name(place)}” and “{_full_name(other)}"
            )
        merged: dict[Place, Place] = {}
        for place, other in pairs.items():
            if self._ask_if_same(place, other, alike[_have_same_letters(place, other)]):
                merged[place] = merged.get(other, other)
        return merged

    def _ask_if_same(self, place: Place, other: Place, alike: list[str]) -> bool:
        """Asks whether two places are one. True, unasked, if their full names are equal.

        `alike` names the pairs that differ in the same way. Many of those share one question.
        """
        name = _full_name(place)
        other_name = _full_name(other)
        if name == other_name:
            return True
        key = f"same-room:{name}"
        options = {"no": "No, they are two rooms", "yes": "Yes, merge them"}
        default = "yes" if _have_same_letters(place, other) else "no"
        if len(alike) > _MOST_ASKED_SINGLY and key not in self._report.choices.answers:
            question = f"Are “{alike[0]}” one room, and likewise {len(alike) - 1:,} more pairs?"
            answer = self._ask_about_all(f"same-rooms:{default}", question, options, default)
            if answer != _ONE_BY_ONE:
                return answer == "yes"
        question = f"Is “{name}” another spelling of “{other_name}”?"
        return self._report.ask(key, question, options, default) == "yes"


def _quote(names: list[str]) -> str:
    return listed([f"“{name}”" for name in names[:2]] + [f"{len(names) - 2:,} more like them"])


def _have_same_letters(place: Place, other: Place) -> bool:
    """Whether two names differ only in punctuation or accents, as "K204" and "K-204" do."""
    return compact(_full_name(place)) == compact(_full_name(other))


def _full_name(place: Place) -> str:
    return " ".join(place).strip()


def _has_digit(text: str) -> bool:
    return bool(re.search(r"\d", text))


def _looks_like_room(text: str) -> bool:
    return _has_digit(text) or words.mentions(fold(text), words.ROOM_WORDS)


def _in_buildings(building_cell: str, rooms: list[str]) -> list[Place]:
    """Pairs rooms with their building, or one to one with the buildings of a cell like "A / B"."""
    buildings = [name.strip() for name in building_cell.split("/")]
    if len(buildings) == len(rooms):
        return list(zip(buildings, rooms, strict=True))
    return [(building_cell, room) for room in rooms]


def _replace_ranges(cell: str) -> tuple[str, int]:
    """The cell with a semicolon in place of each range of students, and the number of ranges.

    Ranges without brackets count only if there are several, as one could be part of a name.
    """
    text, bracketed = _RANGE.subn(";", cell)
    without_bare, bare = _BARE_RANGE.subn(";", text)
    if bare > 1:
        return without_bare, bracketed + bare
    return text, bracketed


def _split_at_slashes(text: str) -> list[str]:
    """Splits "1020/1030" and "10A/B" into two rooms each, but not "1/12": a floor and a room."""
    pieces = [piece.strip() for piece in text.split("/")]
    if lettered := re.fullmatch(r"(?P<stem>.*\d)[A-Z](?:/[A-Z])+", text):
        first, *letters = pieces
        return [first] + [lettered["stem"] + letter for letter in letters]
    if all(len(piece) >= 3 for piece in pieces):
        return pieces
    return [text]


def _with_shared_prefix(parts: list[str], seen_alone: Collection[str]) -> list[str]:
    """Completes each name in a list from the name before it: "Hall 10, 11" names Hall 11."""
    names = [parts[0]]
    for part in parts[1:]:
        previous = names[-1]
        ending = r"\d[\d.]*[A-Za-z]?" if part[0].isdecimal() else "[A-Za-z]"
        prefix = re.fullmatch(rf"(.*[ -]|(?:.* )?[A-Za-z]{{1,8}}(?=\d)){ending}", previous)
        # In "Elm K204, K206" the second has lost its building, unless it stands alone elsewhere.
        building = re.fullmatch(rf"(.* ){_NUMBER}", previous)
        if prefix and re.fullmatch(ending, part):
            names.append(prefix[1] + part)
        elif building and re.fullmatch(_NUMBER, part) and squash(part) not in seen_alone:
            names.append(building[1] + part)
        else:
            names.append(part)
    return names
