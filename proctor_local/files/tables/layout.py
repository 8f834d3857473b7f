"""Finding a table's header, and what each of its columns means."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import TypeVar

from proctor_local.domain.wording.text import fold, one_line
from proctor_local.files.cells import words
from proctor_local.files.opening.limits import MAX_NAME_LENGTH, FileError
from proctor_local.files.opening.sheet import Sheet, column_letter, why_no_value
from proctor_local.files.report import Choices, Fault, ReadingReport, ValueFault, Where

Value = TypeVar("Value")
HEADER_SEARCH_ROWS = 30
_SAMPLE_ROWS = 200
_LEAST_MERIT, _RIVAL = 0.6, 0.85


@dataclass(frozen=True)
class Meaning:
    """Something that a column can hold."""

    key: str
    label: str
    headers: str
    """Its usual names, likeliest first, between commas. One that ends in ! must stand alone."""
    fits: Callable[[str], bool] | None = None
    """Whether a cell looks right for it."""
    several: bool = False

    @cached_property
    def _names(self) -> list[str]:
        return words.phrases(self.headers)

    def named_by(self, header: str) -> float:
        """From 0, for a header that doesn't name it, to 3."""
        folded = fold(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", header).replace("#", " number "))
        best = 0.0
        for rank, entry in enumerate(self._names):
            name = entry.removesuffix("!")
            if folded.replace(" ", "") == name.replace(" ", ""):
                return 3 - rank / 200
            if f" {entry} " in f" {folded} " and len(folded) < 60:
                best = max(best, 1 + len(name) / 40 - rank / 200)
        return best


@dataclass
class Layout:
    sheet: Sheet
    header_row: int
    """The header's last row, counted from 1; 0 for none."""
    columns: dict[int, str] = field(default_factory=dict)
    described: dict[int, str] = field(default_factory=dict)
    """Words for the columns whose meaning comes from their header alone, such as a date."""
    _: KW_ONLY
    doubts: dict[str, str] = field(default_factory=dict)
    """By meaning: why the column that was guessed for it may be the wrong one."""

    @property
    def headers(self) -> list[str]:
        if not self.header_row:
            return [""] * self.sheet.width
        return [one_line(cell) for cell in self.sheet.rows[self.header_row - 1]]

    def column_of(self, key: str) -> int | None:
        return next((column for column, meaning in self.columns.items() if meaning == key), None)

    def has(self, *keys: str) -> bool:
        return any(key in self.columns.values() for key in keys)

    def name_of(self, column: int) -> str:
        return self.headers[column] or f"column {column_letter(column)}"

    @cached_property
    def sample_rows(self) -> list[Sequence[str]]:
        rows = self.sheet.rows[self.header_row : self.header_row + _SAMPLE_ROWS]
        return [row for row in rows if any(row) and not is_remark(row)]

    def samples(self, column: int) -> list[str]:
        header = self.headers[column]
        return [row[column] for row in self.sample_rows if row[column] not in ("", header)]

    def share_that(self, column: int, fits: Callable[[str], bool]) -> float:
        samples = self.samples(column)
        return sum(map(fits, samples)) / len(samples) if samples else 0

    @property
    def year_in_title(self) -> int | None:
        above = [cell for row in self.sheet.rows[: self.header_row] for cell in row]
        years = set(re.findall(r"(?<![\d/-])20\d\d(?![\d/-])", " ".join([self.sheet.name, *above])))
        return int(years.pop()) if len(years) == 1 else None

    def rows(self, report: ReadingReport) -> Iterator["Row"]:
        """The rows below the header, but for empty ones, totals and those that the user skips."""
        header = self.sheet.rows[self.header_row - 1] if self.header_row else None
        for index, cells in enumerate(self.sheet.rows[: max(0, self.header_row - 1)]):
            if any(cells) and not self.described:
                above = Row(self, Where(self.sheet.name, index + 1), cells, {})
                report.leave_out(above.where, above.summary, "above the header")
        by_key = {key: column for column, key in reversed(self.columns.items())}
        for index in range(self.header_row, len(self.sheet.rows)):
            cells, where = self.sheet.rows[index], Where(self.sheet.name, index + 1)
            row = Row(self, where, cells, by_key)
            if not any(cells):
                continue
            if where in report.choices.skipped:
                report.skip(where, row.summary, cells)
            elif reason := self._reason_to_leave_out(row, header, report):
                report.leave_out(where, row.summary, reason)
            elif fault := self._error_in(row):
                report.faults.append(fault)
            else:
                yield row

    def _reason_to_leave_out(
        self, row: "Row", header: Sequence[str] | None, report: ReadingReport
    ) -> str:
        index = row.where.row - 1
        if index in self.sheet.struck and _leaves_out_struck(row.where, report):
            return "struck through"
        if index in self.sheet.hidden_rows and _leaves_out_hidden(row.where, report):
            return "hidden"
        if row.cells == header:
            return "repeats the header"
        return "a row of totals" * (fold(next(filter(None, row.cells))) in words.TOTALS)

    def _error_in(self, row: "Row") -> Fault | None:
        for column in (*self.columns, *self.described):
            if why := why_no_value(row.cells[column]):
                return row.fault_at(column, row.cells[column], why).fault
        return None

    def unused(self, *, private: bool = False) -> Iterator[str]:
        """Each column that isn't read, and what it holds."""
        for column in range(self.sheet.width if self.columns or self.described else 0):
            read = column in self.columns or column in self.described
            if not read and (cells := list(dict.fromkeys(self.samples(column)))):
                examples = ", ".join(f"“{one_line(cell)[:30]}”" for cell in cells[:3])
                holds = (
                    "" if private else f", which holds {examples}{' and more' * bool(cells[3:])}"
                )
                yield f"Not used: {self.name_of(column)}{holds}."


def _leaves_out_hidden(where: Where, report: ReadingReport) -> bool:
    question = f"Some rows are hidden or filtered out ({where}, for one). Do they count?"
    return (
        report.ask("hidden", question, {"no": "No, leave them out", "yes": "Yes, read them"})
        != "yes"
    )


def _leaves_out_struck(where: Where, report: ReadingReport) -> bool:
    question = f"Some rows are struck through ({where}, for one). Do they count?"
    options = {"no": "No, leave them out", "yes": "Yes, read them"}
    return report.ask("struck", question, options, "no") == "no"


class RowFault(Exception):  # noqa: N818
    def __init__(self, fault: Fault) -> None:
        self.fault = fault


@dataclass
class Row:
    layout: Layout
    where: Where
    cells: Sequence[str]
    columns: Mapping[str, int]
    supplied: dict[str, str] = field(default_factory=dict)
    """Values that stand elsewhere than in the row: in a heading, or in the row above."""

    def raw(self, key: str) -> str:
        if key in self.supplied:
            return self.supplied[key]
        return self.cells[self.columns[key]] if key in self.columns else ""

    def __getitem__(self, key: str) -> str:
        return self.raw(key).replace("\n", " ")

    @property
    def summary(self) -> str:
        return " · ".join(list(dict.fromkeys(filter(None, self.cells)))[:4])[:120]

    def insist_on_short(self, *keys: str) -> None:
        for key in keys:
            if len(self[key]) > MAX_NAME_LENGTH:
                raise self.fault(key, f"is longer than {MAX_NAME_LENGTH} characters")

    def read(self, key: str, reader: Callable[[str], Value]) -> Value:
        try:
            return reader(self[key])
        except ValueFault as why:
            raise self.fault(key, str(why)) from why

    def fault(self, key: str, why: str) -> RowFault:
        return self.fault_at(self.columns.get(key), self[key], why)

    def fault_at(self, column: int | None, text: str, why: str) -> RowFault:
        name = "" if column is None else self.layout.name_of(column)
        if text:
            cause = f"“{text[:80]}” {f'under {name} ' if name else ''}{why}"
        else:
            cause = f"{name} is empty" if name else why
        return RowFault(Fault(self.where, cause, column, text))


def is_remark(cells: Sequence[str]) -> bool:
    """One text in a row of many columns: a title, a heading or a footnote."""
    return len(cells) > 2 and len(set(cells) - {""}) == 1


def is_units(cells: Sequence[str]) -> bool:
    """A row such as "(text), (min), -" below the header."""
    return all(re.fullmatch(r"[(\[].*[)\]]|\W*", cell) for cell in cells)


def guess_layout(
    sheet: Sheet,
    meanings: Sequence[Meaning],
    choices: Choices,
    is_value: Callable[[str], bool] = lambda cell: bool(re.fullmatch(r"\S+@\S+", cell)),
) -> Layout:
    """By the header's words, checked against the cells below them.

    A row of data can read like a header ("Great Hall", "3 Hours"), but it has a telltale value,
    such as a date, with another of that kind right below it.
    """
    header_row = choices.header_row
    if header_row is None:
        top = sheet.rows[:HEADER_SEARCH_ROWS]
        named = [
            0
            if any(is_value(a) and is_value(b) for a, b in zip(row, below, strict=True))
            else _names_in(row, meanings)
            for row, below in zip(top, [*sheet.rows[1:], sheet.rows[-1]], strict=False)
        ]
        header_row = named.index(max(named)) + 1 if max(named) >= min(3, sheet.width + 0.5) else 0
    layout = Layout(sheet, min(header_row, len(sheet.rows)))
    name_columns(layout, meanings, choices)
    return layout


def name_columns(layout: Layout, meanings: Sequence[Meaning], choices: Choices) -> None:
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
                offers.append((-strength - bool(layout.samples(column)), column, meaning))
    for _, column, meaning in sorted(offers, key=lambda offer: offer[:2]):
        if column not in layout.columns and (meaning.several or not layout.has(meaning.key)):
            layout.columns[column] = meaning.key
    layout.columns = dict(sorted(layout.columns.items()))


def _cells_fit(layout: Layout, column: int, meaning: Meaning) -> bool:
    samples = [text for text in layout.samples(column) if fold(text) not in ("", *words.NOT_KNOWN)]
    return not meaning.fits or sum(map(meaning.fits, samples)) >= len(samples) * 0.4


def _names_in(row: Sequence[str], meanings: Sequence[Meaning]) -> float:
    """How much a row looks like a header: 2 for each column that it names outright."""
    strengths: dict[str, float] = {}
    for cell in dict.fromkeys(row[:100]):
        if cell and "@" not in cell and not re.search(r"\d\d", cell):
            strength, key = max((meaning.named_by(cell), meaning.key) for meaning in meanings)
            strengths[key] = max(strengths.get(key, 0), 2 if strength > 2 else min(strength, 1))
    return sum(strengths.values())


def guess_by_look(
    layout: Layout, key: str, merit: Callable[[list[str]], float], choices: Choices
) -> None:
    """Give `key` to the unclaimed column whose cells look most like it, if any does."""
    if layout.has(key):
        return
    free = [
        c for c in range(layout.sheet.width) if c not in layout.columns and c not in choices.columns
    ]
    merits = [
        (merit(cells), -c)
        for c in free
        if c not in layout.described and (cells := layout.samples(c))
    ]
    best, *others = sorted(merits, reverse=True) or [(0, 0)]
    if best[0] >= _LEAST_MERIT:
        layout.columns[-best[1]] = key
        if others and others[0][0] >= max(_LEAST_MERIT, _RIVAL * best[0]):
            layout.doubts[key] = f"{layout.name_of(-others[0][1])} looks just as likely"


def confirm_guess(
    layout: Layout, key: str, what: str, report: ReadingReport, *, needed: bool = True
) -> None:
    """A column that was guessed, and that the file doesn't bear out, is asked about."""
    if key not in layout.doubts or (column := layout.column_of(key)) is None:
        return
    example = "".join(f" (“{one_line(cell)[:40]}”…)" for cell in layout.samples(column)[:1])
    question = f"Does {layout.name_of(column)}{example} hold {what}? It is a guess, and "
    question += f"{layout.doubts[key]}."
    if report.need(f"column:{key}", question, {"yes": "Yes", "no": "No"}) == "no":
        del layout.columns[column]
        if needed:
            raise FileError(f"it isn't known which column holds {what}. Say which one does.")


def share_of_cells(fits: Callable[[str], object]) -> Callable[[list[str]], float]:
    return lambda cells: sum(bool(fits(cell)) for cell in cells) / len(cells)
