"""From a row for each student and course to SAE posts. Only counts and needs leave this module."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from proctor_local.domain.edits.arrangements import (
    Lengths,
    main_exam_lengths,
    post_with_exams,
    with_extra_time,
)
from proctor_local.domain.edits.places import in_known_rooms
from proctor_local.domain.posts import Exam, Origin, Place, Post, Role
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import day_and_clock
from proctor_local.domain.wording.text import compact, fold, squash
from proctor_local.files.cells import words
from proctor_local.files.cells.dates import plain_letters
from proctor_local.files.cells.times import read_length
from proctor_local.files.cells.values import is_blank, read_number
from proctor_local.files.opening.limits import FileError
from proctor_local.files.opening.sheet import Sheet
from proctor_local.files.report import Choices, ReadingReport, ValueFault
from proctor_local.files.tables.layout import (
    Layout,
    Meaning,
    Row,
    RowFault,
    guess_by_look,
    guess_layout,
    is_remark,
    share_of_cells,
)
from proctor_local.files.timetable import columns as timetable_columns

_NO_ROOM = ("Special arrangements", "")
_HELPERS = words.phrases("scribe, reader, prompter, amanuensis, interpreter, note taker, signer")
_AMOUNT = r"(\d+(?:[.,]\d+)?)"
_WORDED = {
    "time and a half": 1.5,
    "double time": 2,
    "double": 2,
    "time and a quarter": 1.25,
    "tiers temps": 4 / 3,
}
_MOST_FACTOR, _MOST_MINUTES = 4, 300
MEANINGS = (
    *(m for m in timetable_columns.MEANINGS if m.key in ("course", "building", "room")),
    Meaning(
        "extra",
        "Extra time",
        """extra time, additional time, extended time, time extension, extension, extra, multiplier,
        time allowance, allowance, time!, temps supplementaire, zeitzuschlag, tiempo adicional""",
    ),
    Meaning(
        "support",
        "Support",
        """support, needs, need, assistance, accommodation, accommodations, arrangement,
        arrangements, adjustments, provision, requirements, other!, helper"""
        + ", "
        + ", ".join(_HELPERS),
        several=True,
    ),
)


class _StudentBooking(NamedTuple):
    course: str
    minutes: int
    extra: tuple[float, int]
    needs: list[str]


def arrangements_layout(sheet: Sheet, choices: Choices, term: Term) -> Layout:
    layout, courses = guess_layout(sheet, MEANINGS, choices), main_exam_lengths(term.posts)
    guess_by_look(layout, "course", share_of_cells(lambda cell: compact(cell) in courses), choices)
    guess_by_look(layout, "extra", share_of_cells(re.compile(r"\d ?(?:%|x\b|min)").search), choices)
    return layout


def _unit_of(row: Row, amount: float, report: ReadingReport) -> str:
    header = row.layout.name_of(row.columns["extra"])
    if "%" in header or words.mentions(fold(header), ["percent", "per cent", "percentage"]):
        return "%" if amount > 1 else "of the time"
    if words.mentions(fold(header), ["minutes", "min", "mins"]):
        return "minutes an hour" if "hour" in fold(header) else "minutes"
    # A spreadsheet holds 25% as 0.25.
    if amount < 1 or 1 < amount <= _MOST_FACTOR:
        return "of the time" if amount < 1 else "x"
    options = {"%": "Percent", "minutes": "Minutes", "minutes an hour": "Minutes an hour"}
    if amount == 1:
        options = {"x": "No extra time", "of the time": "100% more"}
    return report.need(f"unit:{amount == 1}", f"What is “{row['extra']}” under {header}?", options)


def _extra_time(row: Row, report: ReadingReport) -> tuple[float, int]:
    text = plain_letters(row["extra"]).lstrip("+ ").replace("×", "x")
    if is_blank(text) or text in ("0", "no"):
        return 1.0, 0
    if factor := _WORDED.get(fold(text)):
        return factor, 0
    if (amount := read_number(text)) is not None:
        text += f" {_unit_of(row, amount, report)}"
    text = re.sub(r" ?\b(?:extra|additional|more)(?: time)?\b ?", " ", text).strip()
    forms: dict[str, Callable[[float], float]] = {
        rf"{_AMOUNT} ?(?:%|per ?cent)": lambda amount: amount / 100 + (amount <= 100),
        rf"{_AMOUNT} of the time": lambda amount: amount + (amount <= 1),
        rf"{_AMOUNT} ?m\w*\.? ?(?:/|an|per|each|par|pro) ?h\w*\.?": lambda amount: 1 + amount / 60,
        rf"(?:x ?)?{_AMOUNT} ?(?:x|times)(?: time)?|x ?{_AMOUNT}": float,
    }
    for pattern, as_factor in forms.items():
        if found := re.fullmatch(pattern, text):
            factor = as_factor(float(next(filter(None, found.groups())).replace(",", ".")))
            if not 1 <= factor <= _MOST_FACTOR:
                raise ValueFault("is an unlikely amount of extra time")
            return factor, 0
    try:
        minutes = read_length(text, "minutes")
    except ValueFault:
        minutes = 0
    if not 0 < minutes <= _MOST_MINUTES:
        raise ValueFault("is not extra time like 25%, 15 minutes an hour, 1.5x or 30 minutes")
    return 1.0, minutes


def _needs(row: Row, term: Term, report: ReadingReport) -> Iterator[str]:
    """Only a known word is kept, as the rest of a cell may be private."""
    known = {name: name for name in _HELPERS} | {fold(t): t for p in term.proctors for t in p.tags}
    for column in (c for c, key in row.layout.columns.items() if key == "support"):
        ticked = words.YES_OR_NO.get(fold(row.cells[column]))
        for item in re.split(
            r"[;,/&+\n]| and ", row.layout.headers[column] if ticked else row.cells[column]
        ):
            text = re.sub(r"\b(?:screen|computer|pen|e) reader\b", "", fold(item))
            found = [need for name, need in known.items() if words.mentions(text, [name])]
            if found and not words.mentions(text, words.NEGATIONS):
                yield from found
            elif fold(item) and not is_blank(item) and ticked is None:
                report.note(f"“{item.strip()[:60]}” keeps no seat, as no proctor has it as a tag.")


def _start(course: str, sittings: Lengths, report: ReadingReport) -> datetime | None:
    starts = {f"{start:%Y-%m-%d %H:%M}": start for start in sorted(sittings[compact(course)])}
    if len(starts) == 1:
        return next(iter(starts.values()))
    options = {key: day_and_clock(start) for key, start in starts.items()}
    question = f"{course} is written more than once. Which sitting are the arrangements for?"
    return starts.get(report.ask(f"date-course:{compact(course)}", question, options) or "")


def _place(row: Row, term: Term, report: ReadingReport) -> Place:
    building, room = ("" if is_blank(row[key]) else row[key] for key in ("building", "room"))
    name = f"{building} {room}".strip()
    if not name:
        report.note(f"Students with no room were put in “{_NO_ROOM[0]}”, which you can rename.")
        return _NO_ROOM
    posts = [post for post in term.posts if squash(post.place) == squash(name)]
    if posts or (building and room):
        return (posts[0].building, posts[0].room) if posts else (building, room)
    within = [
        b
        for b in {p.building for p in term.posts}
        if name.casefold().startswith(f"{b.casefold()} ")
    ]
    known = max(within, key=len, default="")
    return (known, name[len(known) :].strip()) if known else (name, "")


def _post(start: datetime, place: Place, bookings: Sequence[_StudentBooking]) -> Post:
    by_course = defaultdict(list)
    for booking in bookings:
        by_course[booking.course].append(booking)
    exams = (
        Exam(
            course,
            with_extra_time(own[0].minutes, (booking.extra for booking in own)),
            len(own),
            extra_time=tuple(sorted({booking.extra for booking in own})),
            needs=tuple(sorted(need for booking in own for need in booking.needs)),
        )
        for course, own in sorted(by_course.items())
    )
    return post_with_exams(Post(start, 0, *place, role=Role.SAE, origin=Origin.BY_HAND), exams)


def read_arrangements(layouts: Sequence[Layout], term: Term, report: ReadingReport) -> list[Post]:
    if not all(layout.has("course") for layout in layouts):
        raise FileError("no column of this term's courses was found. Say which column holds them.")
    if not all(layout.has("extra") for layout in layouts):
        report.need(
            "no-extra", "No column of extra time was found.", {"yes": "There is no extra time"}
        )
    sittings, seen = main_exam_lengths(term.posts), set()
    spelled = {compact(course): course for post in term.posts for course in post.courses}
    rooms: dict[tuple[datetime, Place], list[_StudentBooking]] = defaultdict(list)
    places: dict[str, Place] = {}
    for row in (row for layout in layouts for row in layout.rows(report)):
        key, identified = compact(row["course"]), len(row.columns) < len(row.cells)
        if is_remark(row.cells) or key not in sittings:
            report.leave_out(row.where, row["course"] or "no course", "matches no exam")
        elif identified and tuple(row.cells) in seen:
            report.leave_out(row.where, row["course"], "repeats an earlier row")
        elif start := _start(course := spelled.get(key, row["course"]), sittings, report):
            seen.add(tuple(row.cells))
            try:
                row.insist_on_short("building", "room")
                extra = row.read("extra", lambda _, row=row: _extra_time(row, report))  # type: ignore[misc]
            except RowFault as error:
                report.faults.append(error.fault)
                continue
            name = squash(row["building"] + row["room"])
            places[name] = places.get(name) or _place(row, term, report)
            needs = list(dict.fromkeys(_needs(row, term, report)))
            rooms[start, places[name]].append(
                _StudentBooking(course, sittings[key][start], extra, needs)
            )
            report.used.add(row.where)
    return list(in_known_rooms(term, (_post(*where, own) for where, own in rooms.items())))
