"""Guessing where an availability file's header is, and what its columns mean."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import fold, one_line
from proctor_local.files.availability.grid import NOT_ASKED_COLUMN
from proctor_local.files.availability.maybes import is_answer
from proctor_local.files.availability.weekdays import give_weekdays_dates
from proctor_local.files.cells import words
from proctor_local.files.cells.dates import find_date
from proctor_local.files.cells.times import read_clocks
from proctor_local.files.cells.values import is_yes_or_no, readable_by
from proctor_local.files.cells.when import When, read_when, read_whens, unknown_words_after_date
from proctor_local.files.opening.sheet import Sheet
from proctor_local.files.report import IGNORE_COLUMN, NO_CHOICES, Choices
from proctor_local.files.tables.guessing import (
    HEADER_SEARCH_ROWS,
    follow_choices,
    guess_from_cells,
    header_by_shape,
    name_columns,
    share_of_cells,
)
from proctor_local.files.tables.layout import Layout, Meaning, is_lone_text
from proctor_local.files.tables.matching import IDENTITY_MEANINGS, Directory, Identity
from proctor_local.files.tables.shorthand import complete_dotted_dates

WHO_KEYS = ("name", "id", "surname", "first_name", "email")
"""The meanings of the columns that can say whom a row is about."""
_MOST_HEADER_ROWS = 3
# Below a row of people's names, this many rows are searched for dates and times.
_ROWS_BELOW_NAMES = 5
# Tests whether a cell lists at least one date or time.
_lists_whens = readable_by(lambda cell: any(read_whens(cell)) or None)

# Each meaning lists its usual headers. One that ends in "!" must be the whole header.
MEANINGS = (
    *IDENTITY_MEANINGS,
    Meaning(
        "timestamp",
        "Time of the answer",
        """timestamp, completion time, submitted, horodateur, horodatage, heure de fin,
        zeitstempel, fertigstellungszeit, marca temporal, hora de finalizacion""",
        lambda cell: find_date(cell) is not None,
    ),
    Meaning(
        "date",
        "Date",
        "date!, day!, datum!, tag!, jour!, fecha!, dia!, first day!, start date!, from!",
        lambda cell: bool(find_date(cell)),
    ),
    Meaning(
        "last_date",
        "Last day",
        "last day!, end date!, until!, to!",
        lambda cell: bool(find_date(cell)),
    ),
    Meaning(
        "from",
        "From (time)",
        "from, start, start time, available from, de!, debut, von!, beginn, desde, inicio",
        readable_by(read_clocks),
    ),
    Meaning(
        "until",
        "Until (time)",
        "until, to!, end, end time, available until, available to, a!, fin, bis!, ende, hasta",
        readable_by(read_clocks),
    ),
    Meaning(
        "times",
        "Days or times",
        """availability, available, free, when, time, times, session, sessions, period, periods,
        slot, slots, shift, shifts, part, disponibilite, disponibilites, creneau, creneaux,
        verfugbarkeit, zeit, disponibilidad, turno""",
        _lists_whens,
    ),
    Meaning(
        "answer",
        "Yes or no",
        "available, free, availability, answer, can work, status, disponible, verfugbar",
        is_answer,
    ),
    Meaning(NOT_ASKED_COLUMN, "Days not asked about", "not asked!"),
)


@dataclass
class AvailabilityLayout(Layout):
    """A layout that may be a grid, with dates, times or people in its header. Rosters share it."""

    whens: dict[int, When] = field(default_factory=dict)
    """By column: the date, time of day or both that its header names. Other columns are absent."""
    names_in_header: dict[int, str] = field(default_factory=dict, kw_only=True)
    """By column: the name that heads it, in a sheet with a column for each person."""
    weekly: bool = field(default=False, kw_only=True)
    """Whether the sheet named only weekdays, so that each date stands for every such weekday."""
    lists_absences: bool = field(default=False, kw_only=True)
    """Whether a yes means not free. It is known once the columns have been asked about."""

    def assign(self, column: int, key: str) -> None:
        """Gives a column a meaning, which takes it out of the grid."""
        super().assign(column, key)
        self.whens.pop(column, None)
        self.names_in_header.pop(column, None)


def availability_layout(
    sheet: Sheet, choices: Choices, *, term: Term | None = None
) -> AvailabilityLayout:
    """The layout of an availability file. `term` supplies the people and days to recognise.

    The sheet may be changed: dates are written out, and gaps in the header are filled from above.
    """
    known = Directory(term.proctors if term else ())
    complete_dotted_dates(sheet, term.days if term else ())
    weekly = give_weekdays_dates(sheet, term.days if term else (), known)
    says_who = {meaning.key for meaning in IDENTITY_MEANINGS}.intersection(choices.columns.values())
    layout = None if says_who else _layout_with_people_across(sheet, choices.header_row, known)
    if layout is None:
        layout = _layout_with_people_down(sheet, choices.header_row, known)
    layout.weekly = weekly
    follow_choices(layout, MEANINGS, choices)
    return layout


def has_known_headers(layout: Layout) -> bool:
    """Whether the header of any column of dates or times is in words that are understood."""
    columns = layout.columns_of("date", "times", "from", "until")
    return any(meaning.named_by(layout.headers[c]) for c in columns for meaning in MEANINGS)


def _layout_with_people_across(
    sheet: Sheet, chosen_row: int | None, known: Directory
) -> AvailabilityLayout | None:
    """The layout of a sheet with known people in a row, and dates down the side. Else None."""
    for index, row in enumerate(sheet.rows[:HEADER_SEARCH_ROWS]):
        if not any(not cell.isdecimal() and known.knows(cell) for cell in row):
            continue
        header_row = index + 1
        below = list(filter(any, sheet.rows[header_row : header_row + _ROWS_BELOW_NAMES]))
        not_people = [c for c, cell in enumerate(row) if not known.knows(cell)]
        time_columns = [
            c for c in not_people if any(_names_a_date_or_time(other[c]) for other in below)
        ]
        date_columns = [c for c in time_columns if any(find_date(other[c]) for other in below)]
        first_person = min(set(range(sheet.width)) - set(not_people))
        names = {
            c: one_line(cell)
            for c, cell in enumerate(row)
            if cell and c not in time_columns and (c >= first_person or " " in cell)
        }
        holds_answers = any(read_when(name) or is_answer(name) for name in names.values())
        is_header = not holds_answers and not any(map(find_date, row))
        people = {name for name in names.values() if known.knows(name) and " " in name}
        # Below a roster's row of names come more names, and below a header come answers.
        names_several = len(people) > 1 and not any(known.knows(cell) for r in below for cell in r)
        if (date_columns or names_several) and is_header and chosen_row in (None, header_row):
            columns = dict.fromkeys(time_columns, "times") | dict.fromkeys(date_columns[:1], "date")
            return AvailabilityLayout(
                sheet, header_row, columns, described=dict(names), names_in_header=names
            )
    return None


def _names_a_date_or_time(cell: str) -> bool:
    return bool(read_when(cell)) and not is_yes_or_no(cell)


def _layout_with_people_down(
    sheet: Sheet, chosen_row: int | None, known: Directory
) -> AvailabilityLayout:
    """The layout of a sheet in which each row is about one person."""
    header_row = _last_header_row(sheet, known) if chosen_row is None else chosen_row
    layout = AvailabilityLayout(sheet, min(header_row, len(sheet.rows)))
    for column, text in enumerate(_stacked_headers(layout)):
        when = read_when(text)
        if when and not _is_identity_header(layout.headers[column]):
            layout.whens[column] = when
            layout.described[column] = text
    # In a header of several rows, "Name" may stand in any of them.
    for column in set(range(sheet.width)) - set(layout.whens):
        above = [
            row[column] for row in _header_rows(layout) if row[column] and not is_lone_text(row)
        ]
        if above and not layout.headers[column]:
            sheet.rows[layout.header_row - 1][column] = above[-1]
    name_columns(layout, MEANINGS, NO_CHOICES)
    choices = NO_CHOICES
    if layout.has("timestamp"):
        choices = Choices(columns=_ignore_columns_added_by_form(layout))
        name_columns(layout, MEANINGS, choices)
    _guess_people(layout, choices, known)
    if not any(when.date for when in layout.whens.values()):
        if not layout.has_any("date", "timestamp") and layout.sheet.width > 2:
            guess_from_cells(layout, "date", share_of_cells(_is_only_a_date), choices)
        if not layout.whens:
            _guess_times(layout, choices)
    return layout


def _guess_times(layout: Layout, choices: Choices) -> None:
    """Finds the columns of a list that say when: a pair of clock times, or one list of times."""
    if layout.has_any("from", "until"):
        return
    clocks = [c for c in layout.unused_columns if layout.share_that(c, _is_one_clock) > 0.8]
    if len(clocks) == 2 and layout.has("date") and not layout.has("times"):
        layout.assign(clocks[0], "from")
        layout.assign(clocks[1], "until")
        return

    def merit(cells: list[str]) -> float:
        # Beside a date, a second date is no time of day. It may be the last day of a run.
        is_second_date = layout.has("date") and all(map(_is_only_a_date, cells))
        return 0 if is_second_date else times_merit(cells)

    guess_from_cells(layout, "times", merit, choices)


def _is_one_clock(cell: str) -> bool:
    return bool(re.fullmatch(r"(?i)\d\d?[:.h]\d\d(?: ?[ap]m)?", cell))


def _guess_people(layout: Layout, choices: Choices, known: Directory) -> None:
    """Finds the columns with the addresses, names or ids of known people, if no header says who."""

    def guess(key: str, fits: Callable[[str], object]) -> None:
        guess_from_cells(layout, key, share_of_cells(fits), choices)

    if not layout.has_any(*WHO_KEYS):
        guess("email", lambda cell: "@" in cell)
        guess(
            "name",
            lambda cell: bool(
                known.with_name(Identity.of_cell(cell))
                or known.with_initials(Identity.of_cell(cell))
            ),
        )
        guess("id", lambda cell: not cell.isdecimal() and known.with_id(Identity(cell, "", "")))
    if not layout.has_any(*WHO_KEYS):
        guess("name", lambda cell: " " in cell and not re.search(r"\d", cell))


def _ignore_columns_added_by_form(layout: Layout) -> dict[int, str]:
    """Entries for `Choices.columns` that ignore the columns that Microsoft Forms adds.

    Those are a row number, the time at which the form was started, and an empty name.
    """
    ignored = [column for column in layout.columns_of("name") if not layout.samples(column)]
    if layout.column_of("id") == 0:
        ignored.append(0)
        before_stamp = (layout.column_of("timestamp") or 0) - 1
        if before_stamp > 0 and layout.share_that(before_stamp, readable_by(find_date)) > 0.5:
            ignored.append(before_stamp)
    return dict.fromkeys(ignored, IGNORE_COLUMN)


def _is_only_a_date(cell: str) -> bool:
    written = find_date(cell)
    return bool(written and not written.rest)


def times_merit(cells: list[str]) -> float:
    """How much cells look like lists of days and times. Timestamps, with seconds, don't."""
    if any(re.search(r"\d:\d\d:\d\d", cell) for cell in cells):
        return 0
    return share_of_cells(lambda cell: _lists_whens(cell) or unknown_words_after_date(cell))(cells)


def _is_identity_header(header: str) -> bool:
    """Whether a header is one like "Name", "Id" or "E-mail"."""
    return any(meaning.is_named_exactly(header) for meaning in IDENTITY_MEANINGS)


def _last_header_row(sheet: Sheet, known: Directory) -> int:
    """The number, from 1, of the last of the adjacent rows that name columns, dates or times."""
    rows = sheet.rows[:HEADER_SEARCH_ROWS]
    first = next((index for index, row in enumerate(rows) if _has_identity_header(row)), None)
    if first is None:
        # A row with a known person is no header, however many dates it has.
        people = (index for index, row in enumerate(rows) if _names_someone(row, known))
        above = rows[: next(people, len(rows))]
        first = next((index for index, row in enumerate(above) if _could_be_header(row)), None)
        if first is None and len(above) < len(rows):
            full = [n for n, row in enumerate(above, 1) if any(row) and not is_lone_text(row)]
            return full[0] if full else 0
        if first is None:
            return header_by_shape(sheet) or 1
        if _is_list_header(rows[first]):
            return first + 1
    person_columns = [c for c, cell in enumerate(rows[first]) if _is_identity_header(cell)] or [0]
    last = first
    while last + 1 < min(len(rows), first + _MOST_HEADER_ROWS):
        row = rows[last + 1]
        own_cells = [row[c] for c in person_columns if row[c] != rows[last][c]]
        has_a_person = any(cell and not _is_identity_header(cell) for cell in own_cells)
        names_times = not has_a_person and _is_row_of_dates_or_times(row)
        if not (names_times or _names_sittings(rows, last + 1, known)):
            break
        last += 1
    return last + 1


def _names_someone(row: list[str], known: Directory) -> bool:
    return any(known.knows(cell) for cell in row if " " in cell or "@" in cell)


def _names_sittings(rows: list[list[str]], index: int, known: Directory) -> bool:
    """Whether a row names each day's sittings in any words, below dates that span several columns.

    Its names recur from day to day, and are not among the answers below.
    """
    row = rows[index]
    dates = {cell for cell in rows[index - 1] if find_date(cell)}
    # A header that is merged over both rows is no sitting.
    names = [
        cell
        for cell, above in zip(row[1:], rows[index - 1][1:], strict=True)
        if cell not in ("", above)
    ]
    below = {cell for other in rows[index + 1 :] for cell in other}
    recur = len(names) > max(len(dates), len(set(names))) and len(set(names)) > 1
    are_answers = all(map(is_answer, names)) or ("2" not in names and not below.isdisjoint(names))
    is_a_person = known.knows(row[0]) or _names_someone(row, known)
    return bool(dates) and recur and not are_answers and not is_a_person


def _could_be_header(row: list[str]) -> bool:
    return (_is_row_of_dates_or_times(row) or _is_list_header(row)) and not is_lone_text(row)


def _is_list_header(row: list[str]) -> bool:
    """Whether a row names a known column after its first, and holds no dates, times or answers."""
    if not any(meaning.is_named_exactly(cell) for meaning in MEANINGS for cell in row[1:]):
        return False
    # "Available" is a yes, but also a usual header.
    others = [cell for cell in row if cell and fold(cell) != "available"]
    return not any(read_when(cell) or is_answer(cell) for cell in others)


def _has_identity_header(row: list[str]) -> bool:
    """Whether a row is a header with a column like "Name"."""
    if is_lone_text(row) or not any(map(_is_identity_header, row)):
        return False
    # Two texts in a wide sheet are a detail of the export, such as "Name" and "Exams office".
    return len(row) <= 3 or sum(map(bool, row)) != 2


def _is_row_of_dates_or_times(row: list[str]) -> bool:
    """Whether most of a row's texts, after its first cell, are dates, times or weekdays."""
    filled = [cell for cell in row[1:] if cell]
    times = [cell for cell in filled if read_when(cell) or fold(cell) in words.WEEKDAYS]
    return len(times) > len(filled) / 2


def _header_rows(layout: Layout) -> list[list[str]]:
    """The header's rows, top first, without the empty rows and titles that lie between them."""
    above = layout.sheet.rows[max(0, layout.header_row - 2 * _MOST_HEADER_ROWS) : layout.header_row]
    rows = [row for row in above[:-1] if any(row) and not (is_lone_text(row) and row[0])]
    return [*rows, *above[-1:]][-_MOST_HEADER_ROWS:]


def _stacked_headers(layout: Layout) -> list[str]:
    """Each column's header, joined with the dates or times that span it in the rows above."""
    headers = layout.headers
    recurring = {header for header, count in Counter(headers).items() if count > 1}
    for row in reversed(_header_rows(layout)[:-1]):
        spanning = ""  # A heading reaches to the right until the next heading.
        for column, cell in enumerate(row):
            spanning = one_line(cell) or spanning
            header = headers[column]
            own = read_when(header)
            is_day_number = re.fullmatch(r"(?:[^\W\d]+\.? )?\d\d?(?: .*)?", header)
            is_incomplete = (
                own.slot is not None or not header or is_day_number or header in recurring
            )
            if own.date is None and (is_incomplete or cell):
                headers[column] = _join_headings(spanning, header)
            elif own.date and own.slot is None and read_when(spanning).slot is not None:
                headers[column] += f" {spanning}"
    return headers


def _join_headings(above: str, below: str) -> str:
    """Two headings as one text. A month goes after the day's number: "12 April 2027 AM"."""
    month = re.fullmatch(r"([^\W\d]+)\.?( \d{4})?", above)
    if month and fold(month[1]) in words.MONTHS:
        return re.sub(r"\d\d?", lambda day: f"{day[0]} {above}", below, count=1)
    return f"{above} {below}".strip() if above != below else below
