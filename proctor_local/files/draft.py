"""A file on its way into a term: how it is read, and the choices to remember."""

import json
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from proctor_local.domain import roster
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Origin, Post
from proctor_local.domain.revision import revise_timetable
from proctor_local.domain.term import Term
from proctor_local.domain.text import fold, listed
from proctor_local.files.availability import Answer, with_answers
from proctor_local.files.reading import Kind, Reading, read_answers, read_exams, read_proctors
from proctor_local.files.report import Choices, Report

# These answers are about one file's rows or dates, so they don't carry over to the next file.
_ONCE_ONLY = ("person:", "repeat:", "date", "times:", "sheet", "encoding", "year", "others")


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
        if self._last is None or self._last[:2] != (term, self.choices):
            self._last = term, self.choices, self._read(term, elsewhere)
        return self._last[2]

    def _read(self, term: Term, elsewhere: list[Proctor]) -> tuple[Reading[Any], Term | None]:
        reading: Reading[Any]
        if self.kind is Kind.EXAMS:
            reading = read_exams(self.name, self.data, term, self.choices)
        elif self.kind is Kind.PROCTORS:
            reading = read_proctors(self.name, self.data, term, self.choices, elsewhere)
        else:
            reading = read_answers(self.name, self.data, term, self.choices)
        if not reading.insist_on_records().ready:
            return reading, None
        return reading, _MERGES[self.kind](term, reading.records, reading.report)

    @property
    def has_choices(self) -> bool:
        return self.choices != Choices()

    def worth_remembering(self) -> str:
        answers = {k: v for k, v in self.choices.answers.items() if not k.startswith(_ONCE_ONLY)}
        chosen = [answers, self.choices.header_row, list(self.choices.columns.items())]
        return json.dumps(chosen) if chosen != [{}, None, []] else ""

    def recall(self, remembered: str) -> None:
        answers, header_row, columns = json.loads(remembered)
        self.choices, self.remembered = Choices(answers, header_row, dict(columns)), True


def layout_key(kind: Kind, reading: Reading[Any]) -> str:
    if not reading.layouts:
        return ""
    layout = reading.layouts[0]
    return f"layout of {kind}, row {layout.header_row}: {'|'.join(map(fold, layout.headers))}"


def _with_exams(term: Term, posts: list[Post], report: Report) -> Term:
    added, whole = (revise_timetable(term, posts, whole=whole) for whole in (False, True))
    imported = [post for post in term.posts if post.origin is Origin.TIMETABLE]
    if all(whole.post.get(post.id) == added.post.get(post.id) for post in imported):
        return added
    shared = sum(post.id in whole.post for post in imported)
    options = {
        "replace": "A revised timetable: move or cancel the exams that differ",
        "add": "More exams: keep all that are there",
    }
    default = "replace" if 2 * shared >= min(len(imported), len(posts)) else "add"
    answer = report.ask(
        "others", "The term has exams that this file doesn't. What is the file?", options, default
    )
    return whole if answer == "replace" else added


def _with_proctors(term: Term, proctors: list[Proctor], report: Report) -> Term:
    merged = roster.with_proctors(term, proctors)
    if missing := term.proctor.keys() - {proctor.id for proctor in proctors}:
        names = listed(proctor.name for proctor in term.by_name if proctor.id in missing)
        options = {"keep": "Keep them", "remove": "Remove them from this term"}
        if report.ask("others", f"The file doesn't list {names}.", options, "keep") == "remove":
            return roster.without_proctors(merged, missing)
    return merged


def _with_availability(term: Term, answers: list[Answer], report: Report) -> Term:
    merged = with_answers(term, answers, others_are_free=False)
    if silent := [proctor.name for proctor in merged.by_name if proctor.availability is None]:
        options = {
            "wait": "Give them no shifts until they answer",
            "free": "Count them as always free",
        }
        if (
            report.ask("others", f"There is no answer from {listed(silent)}.", options, "wait")
            == "free"
        ):
            return merged.with_settings(replace(merged.settings, unanswered_are_free=True))
    return merged


_MERGES: dict[Kind, Callable[[Term, list[Any], Report], Term]] = {
    Kind.EXAMS: _with_exams,
    Kind.PROCTORS: _with_proctors,
    Kind.AVAILABILITY: _with_availability,
}
