"""Guessing where a table's header is and what its columns mean, for any kind of file.

A column's "merit" rates how much its cells look like one meaning: 0 for not at all, and 1 or more
for a good fit.
"""

import re
from collections.abc import Callable, Sequence
from operator import itemgetter

from proctor_local.domain.wording.text import fold
from proctor_local.files.cells import words
from proctor_local.files.cells.dates import find_date
from proctor_local.files.cells.values import is_blank
from proctor_local.files.opening.sheet import Sheet
from proctor_local.files.report import IGNORE_COLUMN, NO_CHOICES, Choices
from proctor_local.files.tables.layout import (
    EXACT_NAME_THRESHOLD,
    Layout,
    Meaning,
    is_lone_text,
    usual_count,
)

HEADER_SEARCH_ROWS = 30
_CELLS_SEARCHED_FOR_HEADERS = 100
# A header's meaning is accepted if at least this share of the cells below it fit the meaning.
_LEAST_SHARE_FITTING = 0.4
# A column is guessed from its cells if it has this merit. The guess is doubtful if
# another column has this merit too, and at least `_RIVAL_SHARE` of the best column's.
_LEAST_MERIT = 0.6
_RIVAL_SHARE = 0.85
_MOST_CODES = 8
_LONGEST_CODE = 20
# So few cells may all differ by chance.
_FEW_CELLS = 3


_VALUE = re.compile(r"@|\d\d|^\W*\d")


def _is_email_or_date(cell: str) -> bool:
    return bool(re.fullmatch(r"\S+@\S+", cell) or find_date(cell))


def guess_layout(
    sheet: Sheet,
    meanings: Sequence[Meaning],
    choices: Choices,
    is_value: Callable[[str], bool] = _is_email_or_date,
) -> Layout:
    """Finds a sheet's header and names its columns by the header's words, unless `choices` say.

    A row of data can read like a header ("Great Hall", "3 Hours"). So `is_value` recognises a cell
    that only data would have, by default an e-mail address or a date. A row is not the header if
    one of its cells and the cell directly below are both such values.
    """
    header_row = choices.header_row
    if header_row is None:
        header_row = _header_by_words(sheet, meanings, is_value) or header_by_shape(sheet)
    layout = Layout(sheet, min(header_row, len(sheet.rows)))
    name_columns(layout, meanings, choices)
    return layout


def _header_by_words(
    sheet: Sheet, meanings: Sequence[Meaning], is_value: Callable[[str], bool]
) -> int:
    """The number, from 1, of the row that looks most like a header. 0 if none looks enough so."""
    scores = []
    for index, row in enumerate(sheet.rows[:HEADER_SEARCH_ROWS]):
        below = sheet.rows[min(index + 1, len(sheet.rows) - 1)]
        is_data = any(is_value(a) and is_value(b) for a, b in zip(row, below, strict=True))
        scores.append(0 if is_data else _header_score(row, meanings))
    # One column named outright and one in part are usually enough, and less in a very narrow table.
    if max(scores) < min(3, sheet.width + 0.5):
        return 0
    return scores.index(max(scores)) + 1


def header_by_shape(sheet: Sheet) -> int:
    """The number, from 1, of a header in any language. 0 if there seems to be none.

    The header is the last full row before the rows begin to look like the rest of the table: with
    numbers or addresses in the same columns or, in a table that has none, with names of two words.
    """
    top = enumerate(sheet.rows[: 2 * HEADER_SEARCH_ROWS], 1)
    rows = {number: row for number, row in top if any(row) and not is_lone_text(row)}
    if len(rows) < 2:
        return 0
    usual = usual_count(len(set(row) - {""}) for row in rows.values())
    rows = {number: row for number, row in rows.items() if len(set(row) - {""}) > usual / 2}
    first, *later = rows.values()
    for is_data in (_VALUE.search, re.compile(r"\S \S").search):
        share = share_of_cells(is_data)
        columns = [c for c in range(sheet.width) if later and share([r[c] for r in later]) >= 0.5]
        if not columns:
            continue
        header_row = 0
        for number, row in rows.items():
            if share([row[column] for column in columns]) >= 0.5:
                return header_row or (number if _heads_dates(first, later) else 0)
            header_row = number
    return 0


def _heads_dates(row: Sequence[str], below: Sequence[Sequence[str]]) -> bool:
    """Whether a row has words above both dates and times, as a header of rooms' numbers has."""
    with_words = [c for c, cell in enumerate(row) if cell.isalpha() and not is_blank(cell)]
    over_values = [
        c for c in with_words if all(_VALUE.search(other[c]) for other in below if other[c])
    ]
    return len(over_values) > 1 and any(find_date(below[0][c]) for c in over_values)


def follow_choices(layout: Layout, meanings: Sequence[Meaning], choices: Choices) -> None:
    """Puts the user's choices of columns over a layout that was guessed without them.

    Guessing first is what keeps one choice from changing the guesses about other columns. A guess
    gives way only if its column, or its meaning, was chosen otherwise.
    """
    several = {meaning.key: meaning.several for meaning in meanings} | {IGNORE_COLUMN: True}
    chosen = {
        column: key
        for column, key in choices.columns.items()
        if 0 <= column < layout.sheet.width and key in several
    }
    for column, key in list(layout.columns.items()):
        if key in chosen.values() and not several[key]:
            layout.assign(column, IGNORE_COLUMN)
    for column, key in chosen.items():
        layout.assign(column, key)


def name_columns(layout: Layout, meanings: Sequence[Meaning], choices: Choices) -> None:
    """Sets `layout.columns` from the user's choices, and then from the headers, strongest first.

    A header must name a meaning, and the cells below it must fit that meaning. A header that is the
    meaning's own key, as in a clean file, is trusted whatever its cells hold. The columns of a grid
    (`layout.described`) are left alone.
    """
    chosen = {c: key for c, key in choices.columns.items() if 0 <= c < layout.sheet.width}
    known = {meaning.key for meaning in meanings}
    layout.columns = {column: key for column, key in chosen.items() if key in known}
    offers = []
    for column, header in enumerate(layout.headers):
        if column in chosen or column in layout.described or not header:
            continue
        for meaning in meanings:
            strength = meaning.named_by(header)
            if strength and (header == meaning.key or _cells_fit(layout, column, meaning)):
                bonus_if_filled = 1 if layout.samples(column) else 0
                is_visible = column not in layout.sheet.hidden_columns
                offers.append(((is_visible, strength + bonus_if_filled), column, meaning))
    # The sort is stable, so of two equal offers the column further left wins.
    for _, column, meaning in sorted(offers, key=itemgetter(0), reverse=True):
        if column not in layout.columns and (meaning.several or not layout.has(meaning.key)):
            layout.columns[column] = meaning.key
    layout.columns = dict(sorted(layout.columns.items()))


def _cells_fit(layout: Layout, column: int, meaning: Meaning) -> bool:
    if not meaning.fits:
        return True
    samples = [text for text in layout.samples(column) if fold(text) not in ("", *words.NOT_KNOWN)]
    return sum(map(meaning.fits, samples)) >= len(samples) * _LEAST_SHARE_FITTING


def _header_score(row: Sequence[str], meanings: Sequence[Meaning]) -> float:
    """How much a row looks like a header.

    Each meaning counts 2 if a cell names it exactly, and at most 1 if a cell contains its name.
    """
    scores: dict[str, float] = {}
    for cell in dict.fromkeys(row[:_CELLS_SEARCHED_FOR_HEADERS]):
        looks_like_data = "@" in cell or re.search(r"\d\d", cell)
        if cell and not looks_like_data:
            strength, key = max((meaning.named_by(cell), meaning.key) for meaning in meanings)
            score = 2 if strength > EXACT_NAME_THRESHOLD else min(strength, 1)
            scores[key] = max(scores.get(key, 0), score)
    return sum(scores.values())


def guess_from_cells(
    layout: Layout, key: str, merit: Callable[[list[str]], float], choices: Choices = NO_CHOICES
) -> None:
    """Gives a meaning to the unused column whose cells have the highest `merit` for it.

    Nothing changes if a column already has the meaning, or if none rates well. Columns that the
    user has decided on are passed over. If a second column rates nearly as well, the guess goes
    into `layout.unsure`.
    """
    if layout.has(key):
        return
    merits = {}
    for column in layout.unused_columns:
        if column not in choices.columns and (cells := layout.samples(column)):
            merits[column] = merit(cells)
    likely = [column for column in merits if merits[column] >= _LEAST_MERIT]
    if not likely:
        return
    likely = [column for column in likely if column not in layout.sheet.hidden_columns] or likely
    best, *others = sorted(likely, key=lambda column: merits[column], reverse=True)
    layout.columns[best] = key
    if others and merits[others[0]] >= _RIVAL_SHARE * merits[best]:
        layout.unsure.add(best)


def trust_header(layout: Layout, meaning: Meaning) -> None:
    """Gives a meaning that no column has to an unused column that is headed exactly so.

    The column's cells don't fit, or it would have the meaning already, so they will be asked about.
    """
    if layout.has(meaning.key):
        return
    for column in layout.unused_columns:
        if meaning.is_named_exactly(layout.headers[column]) and layout.samples(column):
            layout.assign(column, meaning.key)
            return


def are_codes(cells: Sequence[str]) -> bool:
    """Whether cells are made of a few short words that recur, as the names of sittings are."""
    items = [item.strip() for cell in cells for item in re.split("[,;/+&\n]", cell)]
    distinct = set(items)
    recur = len(distinct) < len(items) or len(items) <= _FEW_CELLS
    return recur and 0 < len(distinct) <= _MOST_CODES and max(map(len, distinct)) <= _LONGEST_CODE


def are_wordy(cells: Sequence[str]) -> bool:
    """Whether most cells hold words and no digit or address, as people's names do."""
    return 2 * sum(bool(re.fullmatch(r"[^\d@]{2,}", cell)) for cell in cells) > len(cells)


def are_row_numbers(cells: Sequence[str]) -> bool:
    """Whether cells only count the rows: 1, 2, 3 and so on."""
    numbers = [cell.rstrip(".") for cell in cells]
    return len(cells) > 2 and numbers == [str(number + 1) for number in range(len(cells))]


def variety(cells: Sequence[str]) -> float:
    """The share, from 0 to 1, of some cells that are distinct."""
    return len(set(cells)) / len(cells) if cells else 0


def share_of_cells(fits: Callable[[str], object]) -> Callable[[list[str]], float]:
    """Makes a function that gives the share, from 0 to 1, of some cells that pass a test."""
    return lambda cells: sum(bool(fits(cell)) for cell in cells) / len(cells)
