"""Each person's own schedule, as a table. The letter is this table with an address above it."""

from proctor_local.domain.letters.content import Letter, NoticeChange, letters
from proctor_local.domain.records import Notice
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clock, clocks, day_and_clock, duration, short_day
from proctor_local.domain.wording.text import counted, listed
from proctor_local.reports.model import Column, Report, Row, Table

_COLUMNS = (
    *(Column("Day", 2.3), Column("Report at", 1.6), Column("Exam", 2.9)),
    *(Column("Building and room", 5), Column("Role", 1.3)),
)
_WITH_OTHER_WORK = (*_COLUMNS[:2], Column("Time", 2.9), Column("Place", 4), Column("Work", 2.3))


def _cells(notice: Notice) -> list[str]:
    times = clock(notice.report), clocks(notice.start, notice.end)
    return [short_day(notice.start), *times, notice.place, notice.what]


def notice_in_words(notice: Notice) -> str:
    day, report, times, place, what = _cells(notice)
    if notice.other_work:
        return ", ".join(filter(None, [f"{day}: {what} {times}", place]))
    return f"{day}: report at {report}, exam {times}, {place} ({what})"


def change_in_words(change: NoticeChange) -> str:
    def described(notice: Notice) -> str:
        when = f"{day_and_clock(notice.start)}–{clock(notice.end)}"
        return ", ".join(filter(None, [when, notice.place, notice.other_work or notice.role.word]))

    if not (change.was and change.now):
        return f"{change.label}: {described(change.notice)}"
    if described(change.was) == described(change.now):
        return f"Changed: {described(change.now)}; now report at {clock(change.now.report)}"
    return f"Changed: {described(change.now)} (was {described(change.was)})"


def calendar_reminder(letter: Letter) -> str:
    """No calendar program can be relied on to replace an event."""
    old = [day_and_clock(change.was.report) for change in letter.changes if change.was]
    return f"Delete these from your calendar, if they are in it: {'; '.join(old)}." * bool(old)


def letter_summary(letter: Letter) -> str:
    if not letter.notices:
        return "No shifts."
    hours = duration(letter.minutes)
    other = [notice.other_work for notice in letter.notices if notice.other_work]
    shifts = counted(len(letter.notices) - len(other), "shift")
    total = f"Total: {listed([shifts, *dict.fromkeys(other)])}, {hours} from report time to end."
    mates = f", with {listed(letter.rides_with)}" if letter.rides_with else ""
    return f"{total} Carpool: {letter.carpool}{mates}." if letter.carpool else total


def shift_table(letter: Letter, *, marked: bool = False) -> Table:
    marks = {change.now: change.label.upper() for change in letter.changes if change.now and marked}
    rows: list[Row] = [[*_cells(n), *([marks.get(n)] if marks else [])] for n in letter.notices]
    other = any(notice.other_work for notice in letter.notices)
    columns = (
        *(_WITH_OTHER_WORK if other else _COLUMNS),
        *([Column("Note", 1.7)] if marks else []),
    )
    return Table(
        f"{letter.person.name} ({letter.staff_id})", columns, rows, note=letter_summary(letter)
    )


def individual_schedules(term: Term) -> Report:
    tables = [shift_table(letter) for letter in letters(term) if letter.notices]
    return Report(tables, "Nobody has a shift yet.")
