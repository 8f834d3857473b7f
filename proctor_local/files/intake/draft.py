"""An uploaded file that awaits confirmation, and the choices to remember for files like it."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from hashlib import sha256
from typing import Any, NamedTuple

from proctor_local.domain.people import Proctor
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import fold
from proctor_local.files.intake.merging import merge_reading
from proctor_local.files.intake.question_keys import (
    holds_for_later_files,
    is_about_words,
)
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

_READERS: dict[Kind, Callable[[str, bytes, Term, Choices], Reading[Any]]] = {
    Kind.EXAMS: read_exams,
    Kind.AVAILABILITY: read_answers,
    Kind.SCHEDULE: read_schedule,
    Kind.ARRANGEMENTS: read_arrangements,
}


class _CachedReading(NamedTuple):
    """A reading and its merged term, with the term and choices that they were made from."""

    term: Term
    choices: Choices
    reading: Reading[Any]
    merged: Term | None

    def is_valid_for(self, term: Term, choices: Choices) -> bool:
        """Whether the term and choices are the same, and no exam has begun in the meantime."""
        if (self.term, self.choices) != (term, choices):
            return False
        starts = set(term.periods)
        if self.merged:
            starts.update(self.merged.periods)
        return all(term.has_begun(start) == self.term.has_begun(start) for start in starts)


@dataclass
class Draft:
    """An uploaded file, with the user's choices so far about how to read it."""

    kind: Kind
    name: str
    data: bytes
    choices: Choices = field(default_factory=Choices)
    layout_key: str = ""
    """The key under which the choices are remembered. It comes from the function `layout_key`."""
    remembered: bool = False
    """Whether the choices were recalled from an earlier file."""
    _last: _CachedReading | None = None

    def read(self, term: Term, elsewhere: list[Proctor]) -> tuple[Reading[Any], Term | None]:
        """The file's reading, and the term as the import would leave it.

        The term is None while there is an error, a fault or an unanswered question. `elsewhere`
        holds the people of other terms, and matters only for a staff list.
        """
        # A large file takes seconds to read, so the preview and Confirm share one reading.
        if self._last is None or not self._last.is_valid_for(term, self.choices):
            self._last = self._read_afresh(term, elsewhere)
        return self._last.reading, self._last.merged

    def _read_afresh(self, term: Term, elsewhere: list[Proctor]) -> _CachedReading:
        choices = self.choices
        reading: Reading[Any]
        if self.kind is Kind.PROCTORS:
            reading = read_proctors(self.name, self.data, term, choices, elsewhere)
        else:
            reading = _READERS[self.kind](self.name, self.data, term, choices)
        merged = None
        if reading.insist_on_records().ready:
            merged = merge_reading(self.kind, term, reading, term.now)
        return _CachedReading(term, choices, reading, merged)

    @property
    def has_choices(self) -> bool:
        return self.choices != Choices()

    def worth_remembering(self) -> str:
        """The choices that can apply to a later file, as JSON for `recall`, or "" if none can."""
        answers = {key: each for key, each in self._lasting_answers() if not is_about_words(key)}
        fingerprints = self._row_fingerprints() if self.choices.corrections else {}
        corrections = [
            [fingerprints[where], column, text]
            for (where, column), text in self.choices.corrections.items()
            if where in fingerprints
        ]
        header_row = self.choices.header_row
        columns = list(self.choices.columns.items())
        if header_row is None and not (answers or columns or corrections):
            return ""
        return json.dumps([answers, header_row, columns, corrections])

    @property
    def words_key(self) -> str:
        """The key under which answers about words are remembered, for all files of this kind.

        It is "" for a list of students, of which nothing may be stored.
        """
        return "" if self.kind is Kind.ARRANGEMENTS else f"words of {self.kind}"

    def words_worth_remembering(self) -> str:
        """The answers about words and names, as JSON for `recall_words`."""
        return json.dumps(
            {key: each for key, each in self._lasting_answers() if is_about_words(key)}
        )

    def recall_words(self, remembered: str) -> None:
        """Adds the answers that `words_worth_remembering` gave for an earlier file."""
        answers = {**json.loads(remembered), **self.choices.answers}
        self.choices = replace(self.choices, answers=answers)

    def _lasting_answers(self) -> Iterator[tuple[str, str]]:
        asked = self._last.reading.report.questions if self._last else {}
        for key, answer in self.choices.answers.items():
            if not holds_for_later_files(key, answer):
                continue
            if key.startswith("person:") and key in asked:
                # Another term may give the id to someone else, so the name goes with it.
                yield key, asked[key].options.get(answer, answer)
            else:
                yield key, answer

    def recall(self, remembered: str) -> None:
        """Replaces the choices with those that `worth_remembering` gave for an earlier file.

        A correction applies to every row that is exactly as the corrected row was, wherever it is.
        """
        # What an earlier release stored has no list of corrections.
        answers, header_row, columns, *optional = json.loads(remembered)
        corrections = self._locate_corrections(optional[0] if optional else [])
        self.choices = Choices(answers, header_row, dict(columns), corrections)
        self.remembered = True

    def _locate_corrections(self, stored: list[list[Any]]) -> dict[tuple[Where, int], str]:
        if not stored:
            return {}
        rows_by_fingerprint = defaultdict(list)
        for where, fingerprint in self._row_fingerprints().items():
            rows_by_fingerprint[fingerprint].append(where)
        return {
            (where, column): text
            for fingerprint, column, text in stored
            for where in rows_by_fingerprint[fingerprint]
        }

    def _row_fingerprints(self) -> dict[Where, str]:
        """A hash of each row as the file has it, before any correction."""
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
    """A text that is the same for all files of a kind with the same header in the same row.

    It is "" if no choices are to be remembered for the file.
    """
    # Nothing of a list of students may be stored, and a student's row may be taken for its header.
    if not reading.layouts or kind is Kind.ARRANGEMENTS:
        return ""
    layout = reading.layouts[0]
    return f"layout of {kind}, row {layout.header_row}: {'|'.join(map(fold, layout.headers))}"
