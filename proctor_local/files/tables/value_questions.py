"""Asking what unreadable cells mean, once for each distinct value or pattern.

An answer is a text that the readers do understand, and it is written over every cell that it is
about. Cells are checked before any row is read, but a question is asked only if one of its rows
turns out to be a fault. A subtotal or a cancelled exam therefore raises none.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from proctor_local.domain.wording.text import fold, listed, one_line
from proctor_local.files.cells.values import is_blank, is_sign
from proctor_local.files.report import Cell, FreeText, Question, ReadingReport, Where
from proctor_local.files.tables.layout import Layout

SKIP = "skip"
"""The answer that leaves out every row with a value."""
IGNORE = "ignore"
"""The answer that a word beside a value changes nothing."""
WORD = r"[^\s\d\-–—:.,;/()\[\]~]+"
"""A regular expression for a word or a sign in any script."""

_DOTTED_WORD = re.compile(rf"{WORD}(?:\.{WORD})*")
_ONE_BY_ONE = "each"
# With more unknown words than this beside its values, a column gets one question about them all.
_MOST_WORDS_ASKED_SINGLY = 2
_LONGEST_QUOTE = 80


def _whole(text: str) -> list[str]:
    return [text]


@dataclass(frozen=True)
class Pattern:
    """Something that many different cells have in common, such as a word after every time."""

    find: Callable[[str], list[str]]
    """The texts to ask about in a cell. Empty if the cell doesn't follow the pattern."""
    question: str
    """The question, with {} for one such text."""
    options: Mapping[str, str]
    mend: Callable[[str, Mapping[str, str]], str]
    """Rewrites a cell, given the answer about each text."""


@dataclass(frozen=True)
class ValueType:
    """A kind of value, such as a start time: how to tell one, and how to ask for one."""

    key: str
    question: str
    """The question, with {} for the text that can't be read."""
    is_readable: Callable[[str], bool]
    options: Mapping[str, str] = field(default_factory=dict)
    """The label of each answer that is offered, by the text that it stands for."""
    example: str = ""
    """An answer that could be typed. Empty if only the options will do."""
    patterns: Sequence[Pattern] = ()
    parts: Callable[[str], list[str]] = _whole
    """The parts of a cell that are asked about separately, such as the items of a list."""


def words_beside(
    what: str, example: str, is_value: Callable[[str], bool], senses: Mapping[str, str]
) -> Pattern:
    """The pattern of a value with unknown words beside it, such as "09:00 WITA" or "3 uur".

    A word is unknown if `is_value` fails for `example` followed by the word. `senses` has the label
    of each thing that a word may mean, by the text to put after the value in its place.
    """

    def without(text: str, unknown: Iterable[str]) -> str:
        dropped = set(unknown)
        kept = _DOTTED_WORD.sub(lambda word: " " if word[0] in dropped else word[0], text)
        return one_line(kept.replace(" .", " "))

    def find(text: str) -> list[str]:
        unknown = [word for word in _DOTTED_WORD.findall(text) if not is_value(f"{example} {word}")]
        return unknown if is_value(without(text, unknown).strip(" .,")) else []

    def mend(text: str, answers: Mapping[str, str]) -> str:
        endings = [answer for answer in answers.values() if answer != IGNORE]
        return " ".join([without(text, answers).strip(" .,"), *endings[-1:]])

    options = {IGNORE: f"Nothing that changes the {what}", **senses}
    return Pattern(find, f"What does “{{}}” mean beside a {what}?", options, mend)


def mend_columns(layout: Layout, types: Mapping[int, ValueType], report: ReadingReport) -> None:
    """Writes the user's answers over the unreadable cells of the columns that have a type."""
    sheet = layout.sheet
    texts: dict[str, dict[Cell, str]] = defaultdict(dict)
    for column, value_type in types.items():
        body = sheet.rows[layout.header_row :]
        distinct = {row[column] for row in body}
        unreadable = {text for text in distinct if not _is_fine(text, value_type)}
        for number, row in enumerate(body if unreadable else (), layout.header_row + 1):
            if row[column] in unreadable:
                texts[value_type.key][Where(sheet.name, number), column] = row[column]
    for value_type in {each.key: each for each in types.values()}.values():
        for (where, index), text in mend_cells(texts[value_type.key], value_type, report).items():
            if index is not None:
                sheet.rows[where.row - 1][index] = text


def mend_cells(
    texts: Mapping[Cell, str], value_type: ValueType, report: ReadingReport
) -> dict[Cell, str]:
    """The text to read for each cell. The open questions about a cell go into `report.remedies`.

    A row with a value that the user wants left out is added to the report's skipped rows.
    """
    mended = mend_texts(texts.values(), value_type, report)
    skipped = set()
    for cell, text in texts.items():
        questions = mended[text].questions
        if any(question.answer == SKIP for question in questions):
            skipped.add(cell[0])
        elif unanswered := [question for question in questions if question.answer is None]:
            report.remedies[cell] = unanswered
    if skipped:
        report.choices = replace(report.choices, skipped=report.choices.skipped | skipped)
    return {cell: mended[text].text for cell, text in texts.items()}


@dataclass
class Mended:
    """A text as it is to be read, and the questions about it. It is unchanged if one is open."""

    text: str
    questions: list[Question]


def mend_texts(
    texts: Iterable[str], value_type: ValueType, report: ReadingReport
) -> dict[str, Mended]:
    """What becomes of each distinct text. Only the answered questions are put in the report."""
    parts = {text: value_type.parts(one_line(text)) for text in dict.fromkeys(texts)}
    unreadable = [
        part
        for text in parts
        for part in parts[text]
        if not _is_fine(text, value_type) and not _is_fine(part, value_type)
    ]
    mended_parts = _mend_parts(list(dict.fromkeys(unreadable)), value_type, report)
    results = {}
    for text in parts:
        pieces = [mended_parts.get(part, Mended(part, [])) for part in parts[text]]
        questions = [question for piece in pieces for question in piece.questions]
        answered = [question for question in questions if question.answer]
        for question in answered:
            report.record(question)
        results[text] = Mended(text, questions)
        if questions and answered == questions:
            results[text].text = ", ".join(piece.text for piece in pieces)
    return results


def ask_about_faults(report: ReadingReport) -> None:
    """Asks the open questions about the cells of each row that is a fault."""
    faulty_rows = {fault.where for fault in report.faults}
    for (where, _), questions in report.remedies.items():
        if where in faulty_rows:
            for question in questions:
                report.record(question)


def _is_fine(text: str, value_type: ValueType) -> bool:
    return (is_blank(text) and not is_sign(text)) or value_type.is_readable(text)


def _mend_parts(
    parts: list[str], value_type: ValueType, report: ReadingReport
) -> dict[str, Mended]:
    """Asks about the parts that follow a pattern together, and about the others singly."""
    mended: dict[str, Mended] = {}
    for pattern in value_type.patterns:
        found = {part: pattern.find(part) for part in parts if part not in mended}
        subjects = list(dict.fromkeys(subject for each in found.values() for subject in each))
        questions = _ask_about_pattern(subjects, value_type.key, pattern, report)
        for part in filter(found.get, parts):
            answers = {subject: questions[subject].answer or "" for subject in found[part]}
            text = pattern.mend(part, answers) if all(answers.values()) else part
            mended[part] = Mended(text, [questions[subject] for subject in answers])
    options = {**value_type.options, SKIP: "Leave those rows out"}
    typed = FreeText(value_type.example, value_type.is_readable) if value_type.example else None
    for part in parts:
        if part not in mended:
            key = f"value:{value_type.key}:{part}"
            text = value_type.question.format(part[:_LONGEST_QUOTE])
            question = report.pose(key, text, options, typed=typed)
            mended[part] = Mended(question.answer or part, [question])
    return mended


def _ask_about_pattern(
    subjects: list[str], type_key: str, pattern: Pattern, report: ReadingReport
) -> dict[str, Question]:
    """The question about each subject. Many words that may mean nothing share one question."""
    if len(subjects) > _MOST_WORDS_ASKED_SINGLY and IGNORE in pattern.options:
        key = f"words:{type_key}:{fold(' '.join(sorted(subjects)))[:_LONGEST_QUOTE]}"
        options = {IGNORE: pattern.options[IGNORE], _ONE_BY_ONE: "Ask me about each"}
        text = f"What do {listed(f'“{subject}”' for subject in subjects)} mean?"
        about_all = report.pose(key, text, options)
        if about_all.answer != _ONE_BY_ONE:
            return dict.fromkeys(subjects, about_all)
        report.record(about_all)
    return {
        subject: report.pose(
            f"word:{type_key}:{subject}", pattern.question.format(subject), pattern.options
        )
        for subject in subjects
    }
