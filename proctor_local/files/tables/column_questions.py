"""Asking which column holds something, or what a column holds, for any kind of file.

The answer to either question is a choice of a column, just as if it were made in the column's menu.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from proctor_local.files.opening.limits import FileError
from proctor_local.files.opening.sheet import column_index, column_letter
from proctor_local.files.report import IGNORE_COLUMN, Choices, Question, ReadingReport
from proctor_local.files.tables.layout import Layout, Meaning

Merit = Callable[[list[str]], float]
"""Rates how much a column's cells look like one meaning. 0 is not at all."""

NONE = "none"
"""The answer that no column holds something, or that a column holds nothing of use."""
_WHICH = "column:"
_WHAT = "holds:"
_MOST_COLUMNS_OFFERED = 60


def with_column(choices: Choices, column: int, key: str, meanings: Sequence[Meaning]) -> Choices:
    """The choices with a meaning for a column.

    A column that was given the meaning earlier loses it, unless several columns may share it.
    """
    columns = dict(choices.columns)
    if any(meaning.key == key and not meaning.several for meaning in meanings):
        columns = {other: chosen for other, chosen in columns.items() if chosen != key}
    return replace(choices, columns=columns | {column: key})


def with_answers_as_columns(choices: Choices, meanings: Sequence[Meaning]) -> Choices:
    """The choices, with each answer that pairs a column and a meaning moved to `columns`."""
    keys = {meaning.key: meaning.key for meaning in meanings}
    answers = {}
    for question, answer in choices.answers.items():
        letters = key = None
        if question.startswith(_WHICH):
            letters = answer
            key = keys.get(question.removeprefix(_WHICH))
        elif question.startswith(_WHAT):
            letters = question.removeprefix(_WHAT)
            key = IGNORE_COLUMN if answer == NONE else keys.get(answer)
        if key is not None and letters and re.fullmatch("[A-Z]{1,3}", letters):
            choices = with_column(choices, column_index(letters), key, meanings)
        else:
            answers[question] = answer
    return replace(choices, answers=answers)


def is_about_columns(question: Question) -> bool:
    """Whether a question asks which column holds something, or what a column holds."""
    return question.key.startswith((_WHICH, _WHAT))


def open_meanings(layout: Layout, meanings: Sequence[Meaning]) -> list[Meaning]:
    """The meanings that an unused column can be given without taking them from another."""
    return [meaning for meaning in meanings if meaning.several or not layout.has(meaning.key)]


@dataclass
class ColumnQuestions:
    """Asks about one sheet's columns. For a `private` sheet, no question quotes a cell."""

    layout: Layout
    meanings: Sequence[Meaning]
    chosen: frozenset[int]
    """The columns that the user has decided on."""
    report: ReadingReport
    private: bool = False

    @property
    def undecided(self) -> list[int]:
        """The filled columns that are not used, and that the user hasn't set aside."""
        unused = self.layout.unused_columns
        return [c for c in unused if c not in self.chosen and self.layout.samples(c)]

    def require(self, keys: Sequence[str], what: str, merit: Merit) -> None:
        """Asks which column holds `what`, unless one surely has one of the meanings `keys`.

        The answer gives a column the first of `keys`. If it is that none does, `FileError` is
        raised.
        """
        likely = self._likely_columns(keys, merit)
        if self.layout.has_any(*keys) or len(self.layout.sheet.rows) == self.layout.header_row:
            return
        if self._ask_which(keys[0], what, likely) == NONE:
            raise FileError(f"it has no column of {what}.")

    def offer(self, keys: Sequence[str], what: str, merit: Merit, *, wait: bool = True) -> None:
        """Like `require`, for a column that a file can do without. Asks only if one is likely.

        Unless `wait`, the file can be imported without an answer.
        """
        likely = self._likely_columns(keys, merit)
        if likely and not self.layout.has_any(*keys):
            self._ask_which(keys[0], what, likely, None if wait else NONE)

    def what_is(self, column: int, keys: Sequence[str], *, wait: bool = True) -> None:
        """Asks which meaning, if any, an unused column has. The likely `keys` come first.

        Unless `wait`, the file can be imported without an answer.
        """
        labels = {meaning.key: meaning.label for meaning in self.meanings}
        options = {key: labels[key] for key in keys} | {NONE: "Nothing needed: don't use it"}
        options |= {each.key: each.label for each in open_meanings(self.layout, self.meanings)}
        question = f"What is in {self._describe(column)}?"
        self.report.ask(_WHAT + column_letter(column), question, options, None if wait else NONE)

    def _likely_columns(self, keys: Sequence[str], merit: Merit) -> list[int]:
        """The columns that may have a meaning, likeliest first. Withdraws any doubtful guess."""
        layout = self.layout
        guesses = [column for column in layout.columns_of(*keys) if column in layout.unsure]
        for column in guesses:
            layout.assign(column, IGNORE_COLUMN)
        merits = {column: merit(layout.samples(column)) for column in self.undecided}
        likely = [column for column in merits if merits[column] or column in guesses]
        return sorted(likely, key=lambda column: -merits[column])

    def _ask_which(
        self, key: str, what: str, likely: list[int], default: str | None = None
    ) -> str | None:
        layout = self.layout
        used = [*layout.columns, *layout.described]
        columns = list(dict.fromkeys([*likely, *self.undecided, *layout.unused_columns, *used]))
        options = {column_letter(c): self._describe(c) for c in columns[:_MOST_COLUMNS_OFFERED]}
        options[NONE] = "None of them"
        question = self.report.pose(
            _WHICH + key, f"Which column holds the {what}?", options, default
        )
        # An earlier release offered the likeliest column for a yes or a no.
        if question.refused == "yes" and likely:
            layout.assign(likely[0], key)
            return column_letter(likely[0])
        if question.refused == "no":
            question = replace(question, answer=NONE, assumed=False, refused="")
        return self.report.record(question)

    def _describe(self, column: int) -> str:
        name = self.layout.name_of(column)[:40]
        examples = "" if self.private else self.layout.examples(column)
        return f"{name} ({examples})" if examples else name
