"""Each person's own schedule, as a table and in words. Letters and e-mails are made of these.

A `Notice` is one shift, or one item of other work such as training, as a letter states it.
"""

from proctor_local.domain.letters.content import Letter, NoticeChange, letters
from proctor_local.domain.records import Notice
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clock, clocks, day_and_clock, duration, short_day
from proctor_local.domain.wording.text import counted, listed
from proctor_local.reports.model import Cell, Column, Report, Row, Table
from proctor_local.reports.phrases import NO_SHIFTS, join_nonempty

_EXAM_COLUMNS = (
    Column("Day", 2.3),
    Column("Report at", 1.6),
    Column("Exam", 2.9),
    Column("Building and room", 5),
    Column("Role", 1.3),
)
_COLUMNS_WITH_OTHER_WORK = (
    Column("Day", 2.3),
    Column("Report at", 1.6),
    Column("Time", 2.9),
    Column("Place", 4),
    Column("Work", 2.3),
)
_NOTE_COLUMN = Column("Note", 1.7)


def individual_schedules(term: Term) -> Report:
    """A table for each person who has any shifts or other work."""
    tables = [shift_table(letter) for letter in letters(term) if letter.notices]
    return Report(tables, NO_SHIFTS)


def shift_table(letter: Letter, *, marked: bool = False) -> Table:
    """The shifts and other work in a letter, with `letter_summary` as the table's note.

    If `marked` is true and any shift is new or changed since the last letter, a further column
    says NEW or CHANGED beside each such shift.
    """
    change_notes = {}
    if marked:
        change_notes = {change.now: change.label.upper() for change in letter.changes if change.now}
    has_other_work = any(notice.other_work for notice in letter.notices)
    columns: tuple[Column, ...] = _COLUMNS_WITH_OTHER_WORK if has_other_work else _EXAM_COLUMNS
    if change_notes:
        columns += (_NOTE_COLUMN,)
    rows: list[Row] = []
    for notice in letter.notices:
        row: list[Cell] = [
            short_day(notice.start),
            clock(notice.report),
            clocks(notice.start, notice.end),
            notice.place,
            notice.what,
        ]
        if change_notes:
            row.append(change_notes.get(notice))
        rows.append(row)
    heading = f"{letter.person.name} ({letter.staff_id})"
    return Table(heading, columns, rows, note=letter_summary(letter))


def letter_summary(letter: Letter) -> str:
    """The sentences that give a person's total of shifts and hours, and their carpool if any."""
    if not letter.notices:
        return "No shifts."
    other_work = [notice.other_work for notice in letter.notices if notice.other_work]
    shifts = counted(len(letter.notices) - len(other_work), "shift")
    all_work = listed([shifts, *dict.fromkeys(other_work)])
    total = f"Total: {all_work}, {duration(letter.minutes)} from report time to end."
    if not letter.carpool:
        return total
    companions = f", with {listed(letter.rides_with)}" if letter.rides_with else ""
    return f"{total} Carpool: {letter.carpool}{companions}."


def notice_in_words(notice: Notice) -> str:
    """One shift, or one item of other work, as a line of a plain-text schedule."""
    day = short_day(notice.start)
    times = clocks(notice.start, notice.end)
    if notice.other_work:
        return join_nonempty(", ", [f"{day}: {notice.what} {times}", notice.place])
    return f"{day}: report at {clock(notice.report)}, exam {times}, {notice.place} ({notice.what})"


def change_in_words(change: NoticeChange) -> str:
    """A line that tells a person of a new, changed or cancelled shift."""
    if not change.was or not change.now:
        return f"{change.label}: {_time_place_and_role(change.notice)}"
    was = _time_place_and_role(change.was)
    now = _time_place_and_role(change.now)
    if was == now:
        return f"Changed: {now}; now report at {clock(change.now.report)}"
    return f"Changed: {now} (was {was})"


def _time_place_and_role(notice: Notice) -> str:
    when = f"{day_and_clock(notice.start)}–{clock(notice.end)}"
    return join_nonempty(", ", [when, notice.place, notice.other_work or notice.role.word])


def calendar_reminder(letter: Letter) -> str:
    """A sentence that asks a person to delete their outdated calendar events. Empty if none are.

    No calendar program can be relied on to replace an event by itself.
    """
    outdated = [day_and_clock(change.was.report) for change in letter.changes if change.was]
    if not outdated:
        return ""
    return f"Delete these from your calendar, if they are in it: {'; '.join(outdated)}."
