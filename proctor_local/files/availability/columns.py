"""What the columns of an availability file mean."""

import re
from dataclasses import dataclass, field, replace

from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import fold, one_line
from proctor_local.files.availability.weekdays import give_weekdays_dates
from proctor_local.files.cells import words
from proctor_local.files.cells.dates import find_date
from proctor_local.files.cells.times import read_clocks
from proctor_local.files.cells.values import is_yes_or_no, readable_by
from proctor_local.files.cells.when import When, read_when, read_whens
from proctor_local.files.opening.sheet import Sheet
from proctor_local.files.report import Choices
from proctor_local.files.tables.layout import (
    HEADER_SEARCH_ROWS,
    Layout,
    Meaning,
    guess_by_look,
    is_remark,
    name_columns,
    share_of_cells,
)
from proctor_local.files.tables.matching import IDENTITY_MEANINGS, Directory, Identity

_HEADER_DEPTH = 3
_lists_whens = readable_by(lambda cell: any(read_whens(cell)) or None)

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
        "date!, day!, datum!, tag!, jour!, fecha!, dia!",
        lambda c: bool(find_date(c)),
    ),
    Meaning(
        "from",
        "Free from",
        "from, start, start time, available from, de!, debut, von!, beginn, desde, inicio",
        readable_by(read_clocks),
    ),
    Meaning(
        "until",
        "Free until",
        "until, to!, end, end time, available until, available to, a!, fin, bis!, ende, hasta",
        readable_by(read_clocks),
    ),
    Meaning(
        "times",
        "Times they are free",
        """availability, available, free, when, time, times, session, sessions, period, periods,
        slot, slots, shift, shifts, part, disponibilite, disponibilites, creneau, creneaux,
        verfugbarkeit, zeit, disponibilidad, turno""",
        _lists_whens,
    ),
    Meaning(
        "answer",
        "Yes or no",
        "available, free, availability, answer, can work, status, disponible, verfugbar",
        is_yes_or_no,
    ),
)


@dataclass
class AvailabilityLayout(Layout):
    whens: dict[int, When] = field(default_factory=dict)
    """The columns whose header names a date, a time of day or both."""
    people: dict[int, str] = field(default_factory=dict, kw_only=True)
    """The columns whose header names a person."""
    weekly: bool = field(default=False, kw_only=True)
    """Whether each date stands for every such weekday."""


def availability_layout(
    sheet: Sheet, choices: Choices, *, term: Term | None = None
) -> AvailabilityLayout:
    known = Directory(term.proctors if term else ())
    weekly = give_weekdays_dates(sheet, term.days if term else (), known)
    layout = _people_across(sheet, choices, known) or _people_down(sheet, choices, known)
    layout.weekly = weekly
    return layout


def _people_across(sheet: Sheet, choices: Choices, known: Directory) -> AvailabilityLayout | None:
    for index, row in enumerate(sheet.rows[:HEADER_SEARCH_ROWS]):
        if not any(not cell.isdecimal() and known.knows(cell) for cell in row):
            continue
        below = [other for other in sheet.rows[index + 1 : index + 6] if any(other)]
        others = [c for c, cell in enumerate(row) if not known.knows(cell)]
        times = [
            c for c in others if any(read_when(r[c]) and not is_yes_or_no(r[c]) for r in below)
        ]
        dated = [c for c in times if any(find_date(other[c]) for other in below)]
        named = {c: one_line(cell) for c, cell in enumerate(row) if cell and c not in times}
        values = any(map(read_when, named.values())) or any(map(is_yes_or_no, named.values()))
        heading = not (values or any(map(find_date, row)))
        if dated and heading and choices.header_row in (None, index + 1):
            named = {c: name for c, name in named.items() if c not in choices.columns}
            columns = dict.fromkeys(times, "from") | {dated[0]: "date"}
            return AvailabilityLayout(sheet, index + 1, columns, named, people=named)
    return None


def _people_down(sheet: Sheet, choices: Choices, known: Directory) -> AvailabilityLayout:
    header_row = _last_header_row(sheet) if choices.header_row is None else choices.header_row
    layout = AvailabilityLayout(sheet, min(header_row, len(sheet.rows)))
    for column, text in enumerate(_stacked_headers(layout)):
        when = read_when(text)
        if when and column not in choices.columns and not _names_someone(layout.headers[column]):
            layout.whens[column], layout.described[column] = when, text
    # In a header of several rows, "Name" may stand in any of them.
    for column in set(range(sheet.width)) - set(layout.whens):
        above = [row[column] for row in _header_rows(layout) if row[column] and not is_remark(row)]
        if above and not layout.headers[column]:
            sheet.rows[layout.header_row - 1][column] = above[-1]
    name_columns(layout, MEANINGS, choices)
    if layout.has("timestamp"):
        choices = replace(choices, columns={**_form_plumbing(layout), **choices.columns})
        name_columns(layout, MEANINGS, choices)
    if not layout.has("id", "name", "surname", "email"):
        guess_by_look(layout, "email", share_of_cells(lambda cell: "@" in cell), choices)
        guess_by_look(
            layout, "name", share_of_cells(lambda cell: " " in cell and known.knows(cell)), choices
        )
        guess_by_look(
            layout,
            "id",
            share_of_cells(lambda c: not c.isdecimal() and known.with_id(Identity(c, "", ""))),
            choices,
        )
    if not layout.has("id", "name", "surname", "email"):
        guess_by_look(
            layout,
            "name",
            share_of_cells(lambda cell: not re.search(r"\d", cell) and len(cell) > 3),
            choices,
        )
    if not layout.whens:
        if not layout.has("date", "timestamp") and layout.sheet.width > 2:
            guess_by_look(layout, "date", share_of_cells(_is_bare_date), choices)
        guess_by_look(
            layout,
            "times",
            lambda cells: share_of_cells(_lists_whens)(cells) * _not_stamps(cells),
            choices,
        )
    return layout


def _form_plumbing(layout: Layout) -> dict[int, str]:
    """Microsoft Forms' own columns: a row number, when the answer was begun, and an empty name."""
    number = [0] if layout.column_of("id") == 0 else []
    before_stamp = (layout.column_of("timestamp") or 0) - 1
    dated = before_stamp > 0 and layout.share_that(before_stamp, readable_by(find_date)) > 0.5
    begun = [before_stamp] if number and dated else []
    empty = [c for c, key in layout.columns.items() if key == "name" and not layout.samples(c)]
    return dict.fromkeys([*number, *begun, *empty], "")


def _is_bare_date(cell: str) -> bool:
    written = find_date(cell)
    return bool(written and not written.rest)


def _not_stamps(cells: list[str]) -> bool:
    return not any(re.search(r"\d:\d\d:\d\d", cell) for cell in cells)


def _names_someone(header: str) -> bool:
    return any(meaning.named_by(header) > 2 for meaning in IDENTITY_MEANINGS)


def _last_header_row(sheet: Sheet) -> int:
    """The header ends with the last of a run of rows that name columns, dates or times."""
    rows = sheet.rows[:HEADER_SEARCH_ROWS]
    named = next(
        (
            i
            for i, row in enumerate(rows)
            if any(map(_names_someone, row)) and not is_remark(row) and _wide(row, rows)
        ),
        None,
    )
    if named is None:
        headings = (i for i, row in enumerate(rows) if _is_heading(row) or _names_a_list(row))
        named = next((i for i in headings if not is_remark(rows[i])), 0)
        if _names_a_list(rows[named]):
            return named + 1
    last = named
    while last + 1 < min(len(rows), named + _HEADER_DEPTH):
        row = rows[last + 1]
        below_name = [row[c] for c, cell in enumerate(rows[named]) if _names_someone(cell)] or row[
            :1
        ]
        if not _is_heading(row) or any(cell and not _names_someone(cell) for cell in below_name):
            break
        last += 1
    return last + 1


def _names_a_list(row: list[str]) -> bool:
    named = any(meaning.named_by(cell) > 2 for meaning in MEANINGS for cell in row[1:])
    return named and not any(
        read_when(cell) or is_yes_or_no(cell) for cell in row if cell and fold(cell) != "available"
    )


def _wide(row: list[str], rows: list[list[str]]) -> bool:
    """Tells a header from export details such as "Name: Exams office"."""
    return sum(map(bool, row)) > 2 or len(rows[0]) <= 3 or sum(map(bool, row)) == 1


def _is_heading(row: list[str]) -> bool:
    filled = [cell for cell in row[1:] if cell]
    timely = sum(bool(read_when(cell)) or fold(cell) in words.WEEKDAYS for cell in filled)
    return timely > len(filled) / 2


def _header_rows(layout: Layout) -> list[list[str]]:
    """Empty rows and lines of title may lie between them."""
    above = layout.sheet.rows[max(0, layout.header_row - 2 * _HEADER_DEPTH) : layout.header_row]
    rows = [row for row in above[:-1] if any(row) and not (is_remark(row) and row[0])]
    return [*rows, *above[-1:]][-_HEADER_DEPTH:]


def _stacked_headers(layout: Layout) -> list[str]:
    """Each column's header, with the headings that span it from the rows above."""
    headers = layout.headers
    for row in reversed(_header_rows(layout)[:-1]):
        spanning = ""
        for column, cell in enumerate(row):
            spanning = one_line(cell) or spanning
            own = read_when(headers[column])
            day_number = re.fullmatch(r"(?:[^\W\d]+\.? )?\d\d?(?: .*)?", headers[column])
            if own.date is None and (
                own.slot is not None or not headers[column] or day_number or cell
            ):
                headers[column] = _joined(spanning, headers[column])
            elif own.date and own.slot is None and read_when(spanning).slot is not None:
                headers[column] += f" {spanning}"
    return headers


def _joined(above: str, below: str) -> str:
    """A month above a day's number makes a date: "April 2027" over "12 AM"."""
    month = re.fullmatch(r"([^\W\d]+)\.?( \d{4})?", above)
    if month and fold(month[1]) in words.MONTHS:
        return re.sub(r"\d\d?", lambda day: f"{day[0]} {above}", below, count=1)
    return f"{above} {below}".strip() if above != below else below
