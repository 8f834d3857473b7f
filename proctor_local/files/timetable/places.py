"""Where a timetable's row says that its exam is written, and which exams need no room at all."""

import re
from collections.abc import Iterator, Sequence

from proctor_local.domain.posts import Place
from proctor_local.domain.wording.text import fold
from proctor_local.files.cells import words
from proctor_local.files.cells.values import unless_blank
from proctor_local.files.report import ReadingReport
from proctor_local.files.tables.layout import Row
from proctor_local.files.timetable.columns import MEANING, has_room_word, is_clean
from proctor_local.files.timetable.rows import exam_label

_CANCELLED = re.compile(rf"\b(?:{'|'.join(words.CANCELLED)})\b")
# A longer remark with "cancelled" in it may be about something else, such as an old room.
_MOST_WORDS_IN_PLAIN_REMARK = 4
_MOST_ODD_TEXTS = 3


def written_place(row: Row) -> Place:
    """A row's building and room, as written.

    A room with no building is given as the building, except in a file of the product's own format.
    """
    building = unless_blank(row.raw("building"))
    more = (row.cells[column] for column in row.layout.columns_of("more_rooms"))
    room = "; ".join(filter(None, map(unless_blank, [row.raw("room"), *more])))
    if building or is_clean(row.layout):
        return building, room
    return room, ""


def rows_needing_proctors(rows: Sequence[Row], report: ReadingReport) -> Iterator[Row]:
    """The rows, without the exams that are cancelled, take-home, online or have no room.

    The report lists those. A file in the product's own format loses only the rows with no room.
    """
    odd_texts = _odd_texts(rows)
    for row in rows:
        if reason := _reason_to_leave_out(row, odd_texts, report):
            report.leave_out(row.where, exam_label(row), reason)
        else:
            yield row


def _odd_texts(rows: Sequence[Row]) -> set[str]:
    """Folded texts that may be "online" or "cancelled" in a table whose language isn't known.

    They are the few places with no number among many with one, and the few remarks in a column that
    is mostly empty.
    """
    if not rows or "room" not in rows[0].columns:
        return set()
    layout = rows[0].layout
    if not layout.header_row or MEANING["room"].named_by(layout.name_of(rows[0].columns["room"])):
        return set()
    places = {fold(" ".join(written_place(row))) for row in rows}
    odd = {place for place in places if not (re.search(r"\d", place) or has_room_word(place))}
    if len(odd) > min(_MOST_ODD_TEXTS, len(places) / 3):
        odd = set()
    for column in layout.unused_columns:
        remarks = [
            fold(row.cells[column]) for row in rows if row.layout is layout and row.cells[column]
        ]
        if len(remarks) <= len(rows) / 3 and len(set(remarks)) <= _MOST_ODD_TEXTS:
            odd.update(remark for remark in remarks if not remark.isdecimal())
    return odd - {""}


def _reason_to_leave_out(row: Row, odd_texts: set[str], report: ReadingReport) -> str:
    """Why an exam needs no proctors, or "" if it needs them."""
    name = " ".join(written_place(row)).strip()
    if not name:
        return "no room"
    if is_clean(row.layout):
        return ""
    place = fold(name)
    kind = fold(" ".join(row.cells[column] for column in row.layout.columns_of("kind")))
    says_cancelled = words.mentions(f"{kind} {place}", words.CANCELLED)
    if says_cancelled or _is_cancelled_by_remark(row, odd_texts - {place}, report):
        return "cancelled"
    if words.mentions(f"{kind} {place}", words.TAKE_HOME):
        return "take-home"
    if _is_online(kind, place):
        return "online"
    if place in words.VAGUE_PLACE or place in odd_texts:
        options = {"yes": "Yes, staff it as a room", "no": "No, leave those exams out"}
        question = f"“{name}” may not be a room. Does your office staff it?"
        if report.ask(f"staff:{place}", question, options, "yes") == "no":
            return "no room"
    return ""


def _is_online(kind: str, place: str) -> bool:
    """Whether an exam's kind or place, both folded, shows that it is written online."""
    if words.mentions(kind, words.ONLINE) and not words.mentions(kind, words.IN_PERSON):
        return True
    if words.mentions(place, words.ONLINE) and not re.search(r"\d", place):
        return True
    if not words.mentions(place, words.PLATFORMS):
        return False
    # "Canvas Hall" and "Moodle 101" are rooms. The digit in the platform D2L is no room's number.
    has_room_number = re.search(r"\d\d", place.replace("d2l", ""))
    return not (has_room_number or words.mentions(place, words.ROOM_WORDS))


def _is_cancelled_by_remark(row: Row, odd_texts: set[str], report: ReadingReport) -> bool:
    """Whether a row has a yes under "Cancelled", or a remark that cancels its exam.

    The user is asked about the first cell that has a word like "cancelled", or is odd.
    """
    for column, cell in enumerate(row.cells):
        remark = fold(cell)
        if words.YES_OR_NO.get(remark) and fold(row.layout.name_of(column)) in words.CANCELLED:
            return True
        says_so = _CANCELLED.search(remark)
        if says_so or remark in odd_texts:
            question = f"“{cell[:80]}” stands in {row.where}. Are exams with that remark cancelled?"
            options = {"yes": "Yes, leave them out", "no": "No, staff them"}
            default = "yes" if says_so and _plainly_cancels(remark) else "no"
            asked = report.pose(
                f"cancelled:{remark}", question, options, default, former_key=f"cancelled:{row.key}"
            )
            report.record(asked)
            return asked.answer == "yes"
    return False


def _plainly_cancels(remark: str) -> bool:
    """Whether a remark with "cancelled" is short or starts so, and has no "not" or "if"."""
    if words.mentions(remark, words.NEGATIONS_AND_IF):
        return False
    return len(remark.split()) <= _MOST_WORDS_IN_PLAIN_REMARK or bool(_CANCELLED.match(remark))
