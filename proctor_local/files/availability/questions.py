"""What is asked about an availability file's columns and values before its rows are read."""

import re
from collections.abc import Mapping
from dataclasses import replace

from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import fold
from proctor_local.files.availability.absences import ask_if_lists_absences
from proctor_local.files.availability.columns import (
    WHO_KEYS,
    AvailabilityLayout,
    has_known_headers,
    times_merit,
)
from proctor_local.files.availability.headings import ask_about_headings, find_undated_grid
from proctor_local.files.availability.maybes import is_answer
from proctor_local.files.availability.runs import days_of_run, write_out_runs
from proctor_local.files.availability.weekdays import weekday_options
from proctor_local.files.cells import words
from proctor_local.files.cells.dates import find_date
from proctor_local.files.cells.values import readable_by
from proctor_local.files.cells.when import (
    UNJOINED_TIMES,
    has_stray_number,
    items_of,
    read_when,
    read_whens,
    unknown_words_after_date,
)
from proctor_local.files.tables import value_types as types
from proctor_local.files.tables.column_questions import ColumnQuestions
from proctor_local.files.tables.guessing import are_codes, are_wordy, share_of_cells, variety
from proctor_local.files.tables.matching import Directory
from proctor_local.files.tables.value_questions import Pattern, ValueType

_MARKS = {"yes": "Free", "no": "Not free", words.IF_NEEDED: "Free only if needed"}
_MARKS_OF_ABSENCE = _MARKS | {"yes": "Not free", "no": "Free"}
_NUMBERS = re.compile(r"\d(?:[ ,;+&/]+\d)*")
_lists_whens = readable_by(lambda cell: read_whens(cell) or None)
_TWO_TIMES = Pattern(
    find=lambda text: ["9:00 13:00"] if UNJOINED_TIMES.search(text) else [],
    question="Some answers have times with only a space between them, like “{}”. What are they?",
    options={"range": "From the first to the second", "starts": "Each is a start time"},
    mend=lambda text, answers: UNJOINED_TIMES.sub(
        r"\1-" if "range" in answers.values() else r"\1, ", text
    ),
)


def is_usable(layout: AvailabilityLayout) -> bool:
    """Whether a sheet has dates or times, in its header or in a column."""
    return bool(layout.whens) or layout.has_any("date", "times")


def subjects(layout: AvailabilityLayout) -> list[set[str]]:
    """The days that a sheet is about."""
    cells = [cell for column in layout.columns_of("date") for cell in layout.samples(column)]
    dates = [*map(find_date, cells), *(when.date for when in layout.whens.values())]
    return [{written.text for written in dates if written}]


def ask_about_columns(layout: AvailabilityLayout, ask: ColumnQuestions, term: Term) -> None:
    """Asks for each column that is needed and not surely known, or that would change the result."""
    if not layout.names_in_header:
        is_known = share_of_cells(Directory(term.proctors).knows)
        ask.require(WHO_KEYS, "names", lambda cells: is_known(cells) + are_wordy(cells) / 2)
        if not layout.has_any(*WHO_KEYS):
            return
    find_undated_grid(layout, ask.undecided)
    if layout.whens:
        ask_about_headings(layout, term, ask.report)
    else:
        _ask_about_list(layout, ask, term)
    if not ask.report.unanswered and (layout.described or layout.has("answer")):
        # The answers to "What does this mark mean?" are worded by this one.
        layout.lists_absences = ask_if_lists_absences(layout, ask.report)


def _ask_about_list(layout: AvailabilityLayout, ask: ColumnQuestions, term: Term) -> None:
    _take_days_for_dates(layout, ask)
    if layout.has("date") or not _times_have_dates(layout):
        ask.require(["date"], "dates", lambda cells: times_merit(cells) + 1 - variety(cells))
    ask.offer(["times"], "days or times", lambda cells: 0)
    if layout.has("date"):
        _ask_about_details(layout, ask)
    if layout.has("date") and layout.has("last_date"):
        write_out_runs(layout, term, ask.report)


def value_types(layout: AvailabilityLayout, term: Term) -> dict[int, ValueType]:
    """The type of each column of answers, dates or times."""
    _name_numbered_sittings(layout)
    sittings = types.sittings_of(term)
    # What is remembered of a word in a file of absences must not be used for any other file.
    prefix, marks = ("absence-", _MARKS_OF_ABSENCE) if layout.lists_absences else ("", _MARKS)
    answer = ValueType(
        f"{prefix}answer",
        "What does “{}” mean?",
        _is_answer_or_times,
        marks | sittings,
        example="09:00-12:00",
        patterns=[_TWO_TIMES, _run_of_days(term)],
        parts=_parts_of_answer,
    )
    weekdays = weekday_options(term)
    date = replace(
        answer,
        key="day",
        question="When is “{}”?",
        is_readable=_is_day,
        options=weekdays | dict(types.date_in(term).options) | sittings | {"all day": "All day"},
        example=types.DATE.example,
    )
    by_key = {
        "date": date,
        "times": answer,
        "answer": ValueType(f"{prefix}mark", "What does “{}” mean?", is_answer, marks),
        "from": types.TIME,
        "until": types.TIME,
    }
    listed = {column: by_key[key] for column, key in layout.columns.items() if key in by_key}
    return listed | dict.fromkeys(layout.described, answer)


def _run_of_days(term: Term) -> Pattern:
    def mend(text: str, answers: Mapping[str, str]) -> str:
        days = days_of_run(text, term.days)
        return ", ".join([days[0], days[-1]] if "two-days" in answers.values() else days)

    return Pattern(
        find=lambda text: ["14-15 April"] if days_of_run(text) else [],
        question="Some answers are runs of days, like “{}”. Is every day in them meant?",
        options={
            "each-day": "Yes, each day from the first to the last",
            "two-days": "No, only the two days that are named",
        },
        mend=mend,
    )


def _name_numbered_sittings(layout: AvailabilityLayout) -> None:
    """Writes "Sitting 1" for each 1, if the answers count 1, 2 and so on and so a 1 is no yes."""
    columns = [*layout.described, *layout.columns_of("times")]
    cells = {cell for column in columns for cell in layout.samples(column)}
    numbers = {number for cell in cells for number in re.findall(r"\d", cell)}
    if "2" not in numbers or "0" in numbers or not all(map(_NUMBERS.fullmatch, cells)):
        return
    for row in layout.sheet.rows[layout.header_row :]:
        for column in columns:
            if _NUMBERS.fullmatch(row[column]):
                row[column] = ", ".join(f"Sitting {n}" for n in re.findall(r"\d", row[column]))


def _times_have_dates(layout: AvailabilityLayout) -> bool:
    cells = [cell for column in layout.columns_of("times") for cell in layout.samples(column)]
    return layout.has("times") and (not cells or any(map(find_date, cells)))


def _take_days_for_dates(layout: AvailabilityLayout, ask: ColumnQuestions) -> None:
    """Makes a column of days the column of dates, if another column has the times for them."""
    column = layout.column_of("times")
    if column is None or layout.has("date") or not layout.samples(column):
        return
    is_beside_times = layout.has_any("from", "until") or any(
        layout.share_that(other, _is_only_a_time) > 0.8 for other in ask.undecided
    )
    if is_beside_times and layout.share_that(column, lambda cell: bool(find_date(cell))) > 0.8:
        layout.assign(column, "date")


def _is_only_a_time(cell: str) -> bool:
    when = read_when(cell)
    return when.date is None and when.slot is not None


def _ask_about_details(layout: AvailabilityLayout, ask: ColumnQuestions) -> None:
    """Asks about each unused column of a list that may say when on the day, or yes or no."""
    is_whole_days = not layout.has_any("times", "from", "until", "answer")
    for column in ask.undecided:
        cells = layout.samples(column)
        if words.mentions(fold(layout.headers[column]), words.REASONS + words.COMMENTS):
            continue
        if share_of_cells(find_date)(cells) > 0.5 and not layout.has("last_date"):
            if not layout.has("timestamp") and times_merit(cells):
                ask.what_is(column, ["last_date"])
            continue
        has_times = times_merit(cells) > 0.5
        is_marks = share_of_cells(is_answer)(cells) > 0.5
        may_be_codes = are_codes(cells) and (is_whole_days or not has_known_headers(layout))
        if has_times or is_marks or (may_be_codes and _varies_for_a_person(layout, column)):
            taken = {"answer"} if layout.names_in_header else set(layout.columns.values())
            if layout.has_any("from", "until"):
                taken.add("times")
            if keys := [key for key in ("times", "from", "until", "answer") if key not in taken]:
                ask.what_is(column, keys)


def _varies_for_a_person(layout: AvailabilityLayout, column: int) -> bool:
    """Whether a column could be about the day. It isn't if it is the same in each person's rows."""
    who = layout.columns_of(*WHO_KEYS)
    people = [tuple(row[c] for c in who) for row in layout.sample_rows]
    pairs = {(person, row[column]) for person, row in zip(people, layout.sample_rows, strict=True)}
    return len(set(people)) == len(people) or len(pairs) > len(set(people))


def _is_answer_or_times(cell: str) -> bool:
    return is_answer(cell) or (_lists_whens(cell) and not words.mentions(fold(cell), words.MAYBE))


def _is_day(cell: str) -> bool:
    return read_when(cell).date is not None and not any(map(_is_unclear_day, items_of(cell)))


def _is_unclear_day(item: str) -> bool:
    has_more = unknown_words_after_date(item) or has_stray_number(read_when(item))
    return bool(has_more or days_of_run(item))


def _parts_of_answer(cell: str) -> list[str]:
    """The items of a list of days or times, with any unknown words after a date as an item.

    An answer like "Yes, gladly" is one part, and so is one whose items can each be read.
    """
    items = items_of(cell)
    if any(map(is_answer, items)) or all(map(_is_answer_or_times, items)):
        return [cell]
    parts = []
    for item in items:
        date, *rest = types.date_and_rest(item)
        unknown = unknown_words_after_date(item)
        is_one_word = bool(unknown) and " " not in unknown
        parts += [date, rest[0].split()[-1]] if is_one_word and rest else [item]
    return parts
