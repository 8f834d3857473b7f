"""Telling which students write in a room of their own."""

import re
from collections.abc import Callable

from proctor_local.domain.wording.text import fold, one_line
from proctor_local.files.cells import words
from proctor_local.files.cells.values import is_yes_or_no
from proctor_local.files.report import ReadingReport

_OWN_ROOM = re.compile(
    r"""\b(?:
      (?:own|private|individual|single|sole|solo|separate|isolated|1:1)[ -](?:\w+[ -])?
        (?:room|venue|space|location|setting|occupancy|use)
      | room[ ](?:(?:on|of|to|by)[ ])?
        (?:(?:their[ ]|his[ ]|her[ ])?own|(?:them|him|her)?sel(?:f|ves))
      | (?:room[ ])?alone | on[ ](?:their|his|her)[ ]own | one[ -](?:to|on)[ -]one
      | (?:salle|local)[ ]
        (?:individuel(?:le)?|seule?|isol[ée]e?|s[ée]par[ée]e?|priv[ée]e?|[àa][ ]part)
      | einzel(?:raum|zimmer) | (?:eigene|separate)[rn]?[ ]raum | alleine?
      | (?:aula|sala)[ ](?:individual|aparte|separada|propia)
      | ^(?:own|private|individual|single|solo|separate|1:1|seule?)$
    )\b""",
    re.IGNORECASE | re.VERBOSE,
)
# Some offices say this of any room other than the main hall.
_MERELY_APART = re.compile(r"separ|apart|a part")
# "Private Room 3" is a room's name.
_ROOM_NUMBER = re.compile(r" ?(?:[A-Z]?\d|[A-Z]\b)")
_LINKING_WORDS = re.compile(r"\(\s*\)|^(?:in|at|an?)\b|\b(?:in|at|an?)$|\b(?:needed|required)\b")
_OF_A_ROOM = [*words.ROOM_WORDS, "rooms", "venue", "rooming", "zimmer"]
_PLAINLY_SHARED = words.phrases(
    "small, smaller, shared, group, main, floor, accessible, computer, rest"
)
_OWN = "own"
_SHARED = "shared"
_OPTIONS = {_OWN: "A room for each student", _SHARED: "They may share a room"}


def mentions_own_room(text: str) -> bool:
    """Whether a text has one of the usual phrases for a room of one's own."""
    return bool(_OWN_ROOM.search(text))


def is_answer_about_own_room(cell: str) -> bool:
    """Whether a cell suits a column that says who needs a room of their own."""
    return is_yes_or_no(cell) or bool(split_off_own_room(cell)[1])


def mentions_a_room(text: str) -> bool:
    """Whether a text says anything about the room."""
    return mentions_own_room(text) or words.mentions(fold(text), _OF_A_ROOM)


def means_own_room(text: str, report: ReadingReport, quote: Callable[[str], str] = str) -> bool:
    """Whether a remark about the room asks for one to oneself.

    If that is unclear, the user is asked about the remark as `quote` gives it.
    """
    folded = fold(text)
    if not mentions_own_room(text):
        return not words.mentions(folded, _PLAINLY_SHARED) and ask_if_own(quote(text), report)
    if words.mentions(folded, [*words.NEGATIONS_AND_IF, "or", *_PLAINLY_SHARED]):
        return ask_if_own(quote(text), report)
    if _MERELY_APART.search(folded):
        return ask_if_own(quote(text), report, default=True)
    return True


def ask_if_own(text: str, report: ReadingReport, *, default: bool | None = None) -> bool:
    """Asks once whether a text means a room for each student. False until there is an answer."""
    suggested = {True: _OWN, False: _SHARED, None: None}[default]
    question = f"Does “{text[:60]}” mean a room for each student?"
    return report.ask(f"own-room:{fold(text)}", question, _OPTIONS, suggested) == _OWN


def split_off_own_room(room: str) -> tuple[str, str]:
    """A room cell as the place that it names, and its phrase for a room of one's own, or ""."""
    found = _OWN_ROOM.search(room)
    if not found or _ROOM_NUMBER.match(room, found.end()):
        return room, ""
    rest = one_line(f"{room[: found.start()]} {room[found.end() :]}")
    if words.mentions(fold(rest), words.NEGATIONS_AND_IF):
        return "", room
    return one_line(_LINKING_WORDS.sub("", rest)).strip(" -–—,;:/()"), found[0]
