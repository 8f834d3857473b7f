"""A file on its way into a term: how it is read, and the choices to remember."""

import json
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from hashlib import sha256
from typing import Any

from proctor_local.domain.people import Proctor
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import fold
from proctor_local.files.intake.merging import merge_reading
from proctor_local.files.opening.containers import open_sheets
from proctor_local.files.reading import (
    Kind,
    Reading,
    read_answers,
    read_arrangements,
    read_exams,
    read_proctors,
    read_schedule,
)
from proctor_local.files.report import AnswerNeeded, Choices, ReadingReport, Where

# These answers are about one file's rows or dates, so they don't carry over to the next file.
_ONCE_ONLY = (
    "person:",
    "repeat:",
    "date",
    "times:",
    "sheet",
    "encoding",
    "year",
    "others",
    "by-hand",
    "blanks",
    "numbers",
    "cancelled:",
    "struck",
    "trial",
    "rate-from",
    "hidden",
    "midnight",
    "locked",
)
_READERS: dict[Kind, Callable[[str, bytes, Term, Choices], Reading[Any]]] = {
    Kind.EXAMS: read_exams,
    Kind.AVAILABILITY: read_answers,
    Kind.SCHEDULE: read_schedule,
    Kind.ARRANGEMENTS: read_arrangements,
}


@dataclass
class Draft:
    kind: Kind
    name: str
    data: bytes
    choices: Choices = field(default_factory=Choices)
    layout_key: str = ""
    """The same for all files with the same header."""
    remembered: bool = False
    _last: tuple[Term, Choices, tuple[Reading[Any], Term | None]] | None = None

    def read(self, term: Term, elsewhere: list[Proctor]) -> tuple[Reading[Any], Term | None]:
        """The reading and, once nothing about it is in doubt, the term as it would become."""
        # A large file takes seconds to read, so the preview and Confirm share one reading.
        if self._last is None or not self._still_holds(term, *self._last[:2]):
            self._last = term, self.choices, self._read(term, elsewhere)
        return self._last[2]

    def _still_holds(self, term: Term, read_for: Term, choices: Choices) -> bool:
        if (read_for, choices) != (term, self.choices):
            return False
        starts = {
            *term.periods,
            *(self._last[2][1].periods if self._last and self._last[2][1] else ()),
        }
        return all(term.has_begun(start) == read_for.has_begun(start) for start in starts)

    def _read(self, term: Term, elsewhere: list[Proctor]) -> tuple[Reading[Any], Term | None]:
        reading: Reading[Any]
        if self.kind is Kind.PROCTORS:
            reading = read_proctors(self.name, self.data, term, self.choices, elsewhere)
        else:
            reading = _READERS[self.kind](self.name, self.data, term, self.choices)
        if not reading.insist_on_records().ready:
            return reading, None
        return reading, merge_reading(self.kind, term, reading, term.now)

    @property
    def has_choices(self) -> bool:
        return self.choices != Choices()

    def worth_remembering(self) -> str:
        answers = {k: v for k, v in self.choices.answers.items() if not k.startswith(_ONCE_ONLY)}
        rows = self._row_keys() if self.choices.corrections else {}
        corrections = [
            [rows[where], column, text]
            for (where, column), text in self.choices.corrections.items()
            if where in rows
        ]
        chosen = [answers, self.choices.header_row, list(self.choices.columns.items()), corrections]
        return json.dumps(chosen) if chosen != [{}, None, [], []] else ""

    def recall(self, remembered: str) -> None:
        """A correction holds for a row that is just as it was, wherever it now stands."""
        answers, header_row, columns, *more = json.loads(remembered)
        corrected = {(key, column): text for each in more for key, column, text in each}
        places = defaultdict(list)
        for where, key in (self._row_keys() if corrected else {}).items():
            places[key].append(where)
        corrections = {
            (w, column): text for (key, column), text in corrected.items() for w in places[key]
        }
        self.choices, self.remembered = (
            Choices(answers, header_row, dict(columns), corrections),
            True,
        )

    def _row_keys(self) -> dict[Where, str]:
        try:
            sheets = open_sheets(self.data, ReadingReport(Choices(self.choices.answers)))
        except AnswerNeeded:
            return {}
        return {
            Where(sheet.name, number): sha256(repr(row).encode()).hexdigest()[:16]
            for sheet in sheets
            for number, row in enumerate(sheet.rows, 1)
        }


def layout_key(kind: Kind, reading: Reading[Any]) -> str:
    # Nothing of a list of students is kept, and a row of it may have been taken for its header.
    if not reading.layouts or kind is Kind.ARRANGEMENTS:
        return ""
    layout = reading.layouts[0]
    return f"layout of {kind}, row {layout.header_row}: {'|'.join(map(fold, layout.headers))}"
