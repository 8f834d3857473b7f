"""Picking out the rows of a timetable that are exams, and filling in what each leaves implied."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from proctor_local.files.cells.dates import find_date
from proctor_local.files.cells.runs import find_run
from proctor_local.files.cells.several_days import each_day
from proctor_local.files.cells.values import is_blank
from proctor_local.files.report import ReadingReport
from proctor_local.files.tables.layout import Layout, Row, is_lone_text
from proctor_local.files.timetable.columns import ROOM_ACROSS, is_clean, time_heading, title_date
from proctor_local.files.timetable.exam_times import written_date
from proctor_local.files.timetable.grid import grid_rows
from proctor_local.files.timetable.rooms_across import row_for_each_exam

_LONGEST_DATE_HEADING = 40
_TWO_DIGIT_ENDING = re.compile(r"[/-](\d\d)$")
_RANGE_OF_DAYS = re.compile(r"\d ?[-–] ?\d\d?(?![\d:.h-])")


def exam_rows(layout: Layout, report: ReadingReport) -> list[Row]:
    """The rows of a list, or the cells of a grid, that are exams. The report lists the rest.

    A row with no date takes that of a heading above it, or else is filled in by `carry_down`,
    unless the file is in the product's own format.
    """
    if layout.described:
        return list(grid_rows(layout, report))
    rows = []
    date_heading = "" if layout.has("date") else title_date(layout)
    start_heading = ""
    for row in layout.rows(report):
        if _is_date_heading(row):
            date_heading = row.summary
        elif not layout.has("start") and time_heading(row.cells):
            start_heading = row.summary
        elif is_lone_text(row.cells) or _is_units_or_footnote(row):
            report.leave_out(row.where, row.summary, "not an exam")
        else:
            if date_heading and not written_date(row):
                row.supplied["date"] = date_heading
            if start_heading:
                row.supplied["start"] = start_heading
            rows.append(row)
    if not is_clean(layout):
        carry_down(rows, report)
    if layout.has(ROOM_ACROSS):
        return [exam for row in rows for exam in row_for_each_exam(row, report)]
    return rows


def exam_label(row: Row) -> str:
    """What to call a row's exam in the list of rows that were left out."""
    return row["course"] or row.summary


def _is_date_heading(row: Row) -> bool:
    """Whether a row holds nothing but a date, which then applies to the rows below it."""
    written = find_date(row.summary) if is_lone_text(row.cells) else None
    if written is None:
        return False
    if "date" not in row.columns:
        return True
    # One other word may be the weekday, in any language.
    return len(row.summary) < _LONGEST_DATE_HEADING and bool(re.fullmatch(r"[^\s:]*", written.rest))


def _is_units_or_footnote(row: Row) -> bool:
    """Whether a row seems to be no exam: it has no digit in its date, start or length.

    It is an exam all the same if it says "TBA" there, if it has a place and a digit in another
    cell, or if it has a course and a place and leaves its date and start empty.
    """
    if re.search(r"\d", row["date"] + row["start"] + row["minutes"]):
        return False
    if any(row[key] and is_blank(row[key]) for key in ("date", "start")):
        return False  # An exam whose date or time is "TBA".
    has_place = row["room"] or row["building"]
    if row["date"] or row["start"]:
        return not (has_place and re.search(r"\d", "".join(row.cells)))
    return not (row["course"] and has_place)


def carry_down(rows: list[Row], report: ReadingReport) -> None:
    """Supplies the date, times and course that a row leaves empty from the row above it.

    A row takes the times and course only if it has no start and is on the same date. Nothing is
    carried in a table that repeats its dates in every row, as a gap there is an oversight.
    """
    if _repeats_its_dates(rows):
        return
    for above, row in pairwise(rows):
        takes_date = bool(above["date"]) and not row["date"]
        keys = ["date"] if takes_date else []
        if not row["start"] and (takes_date or row["date"] == above["date"]):
            keys += [key for key in ("start", "end", "half", "minutes", "course") if not row[key]]
        if keys:
            row.supplied |= {key: above[key] for key in keys if above[key]}
            report.note("Rows with no date or time of their own took those of the row above.")


def _repeats_its_dates(rows: list[Row]) -> bool:
    """Whether a date is typed again in the next row, and none comes from a heading or a merge."""
    dates = [row["date"] for row in rows]
    if not any(earlier and earlier == later for earlier, later in pairwise(dates)):
        return False
    return not any("date" in row.supplied or row.merged_rows("date") for row in rows)


def without_repeats(rows: list[Row], report: ReadingReport) -> Iterator[Row]:
    """The rows, without exact copies of an earlier row.

    A copy is kept if it names no course, or if it has a merged cell, which may have caused it.
    """
    originals: dict[tuple[str, ...], Row] = {}
    for row in rows:
        original = originals.setdefault((*row.cells, *row.supplied.values()), row)
        if original is row or not row["course"] or any(map(row.merged_rows, row.columns)):
            yield row
        else:
            report.leave_out(row.where, row["course"], f"the same as {original.where}")


def split_by_day(rows: list[Row], report: ReadingReport) -> list[Row]:
    """The rows, with a row whose date cell names several days copied once for each day.

    For a range of three days or more, the user is asked, and may have the row left out.
    """
    year_endings = _year_endings({row["date"] for row in rows})
    split = []
    for row in rows:
        days = () if row["date"].endswith(year_endings) else each_day(row.raw("date"))
        is_range = len(days) > 2 and bool(_RANGE_OF_DAYS.search(row["date"]))
        if not days and (run := find_run(row["date"])):
            days = tuple(run.days())
            is_range = True
        if not days:
            split.append(row)
        elif is_range and _ask_to_leave_out_range(row, report):
            report.leave_out(row.where, exam_label(row), "lasts several days")
        else:
            split += [replace(row, supplied=row.supplied | {"date": day}) for day in days]
            report.note("A cell with several days makes a post on each.")
    return split


def _year_endings(date_cells: set[str]) -> tuple[str, ...]:
    """The endings that most of the dates share: "/27" in "Apr 26/27" is then a year, not a day."""
    if len(date_cells) < 2:
        return ()
    matches = filter(None, map(_TWO_DIGIT_ENDING.search, date_cells))
    for digits, count in Counter(found[1] for found in matches).items():
        if count > len(date_cells) / 2:
            return (f"/{digits}", f"-{digits}")
    return ()


def _ask_to_leave_out_range(row: Row, report: ReadingReport) -> bool:
    options = {"daily": "Staff each of those days", "skip": "Leave it out"}
    question = f"“{row['date']}” in {row.where} is a run of days. Does it need proctors?"
    return report.ask(f"date:{row['date']}", question, options) == "skip"
