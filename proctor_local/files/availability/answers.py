"""One person's answer in an availability file, and what such answers do to a term."""

from collections.abc import Collection, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from datetime import date, datetime

from proctor_local.domain.availability import NEVER, Availability, Offer, whole_day
from proctor_local.domain.people import Person, Proctor
from proctor_local.domain.statements import Statements
from proctor_local.domain.term import Term


@dataclass(frozen=True)
class Answer:
    """What an availability file says about one person."""

    proctor: Proctor
    days: tuple[date, ...]
    """The days that the answer speaks for. On these days the person is free only in `free`."""
    free: Availability
    starts: tuple[datetime, ...]
    """The start times that the file asked about, the same in each of its answers.

    A time that is given with an end, or as a part of the day, is not among them.
    """
    _: KW_ONLY
    comment: str = ""
    """Text to add to the person's notes."""
    implied: bool = False
    """Whether the person is free only because a list of who is not free leaves them out."""
    if_needed: Availability = NEVER
    """The part of `free` that the person offers only if needed."""
    statements: Statements | None = None
    """What the person said. With the present exams, that comes to `free` and `if_needed`."""
    other_days: Availability = NEVER
    """The time outside `days` that the answer also speaks for, as a list does by not naming it."""
    weekdays: tuple[int, ...] = ()
    """The weekdays, 0 for Monday, whose every date the answer speaks for."""
    in_export_form: bool = False
    """Whether the file has the columns of an exported `availability.csv`."""
    not_asked: bool = False
    """Whether an export marked the row as holding days that the person gave no answer for."""

    def only_on(self, days: Collection[date]) -> "Answer":
        """What this answer, which must be in clock hours, says about some of its days."""
        kept = tuple(day for day in self.days if day in days)
        others = [whole_day(day) for day in self.days if day not in days]
        free = self.free.without(others)
        if_needed = self.if_needed.without(others)
        return replace(self, days=kept, free=free, if_needed=if_needed, statements=None)

    def applied_to(self, known: Availability | None) -> Availability:
        """`known`, with this answer in place of what it had on `days`.

        If `known` is None, the person is free on no other day.
        """
        return (known or NEVER).without(map(whole_day, self.days)).plus(self.free.windows)


def with_answers(term: Term, answers: Sequence[Answer], *, others_are_free: bool) -> Term:
    """The term with each answer applied to its proctor.

    `others_are_free` becomes the term's setting for the people who have never answered.
    """
    by_id = {answer.proctor.id: answer for answer in answers}
    proctors = tuple(
        _with_answer(term, p, by_id[p.id]) if p.id in by_id else p for p in term.proctors
    )
    settings = replace(term.settings, unanswered_are_free=others_are_free)
    return replace(term, proctors=proctors, settings=settings)


def _with_answer(term: Term, proctor: Proctor, answer: Answer) -> Proctor:
    if answer.not_asked and proctor.availability is None and not answer.free.windows:
        return proctor
    about = answer.other_days.plus(map(whole_day, answer.days))
    old = proctor.statements
    new = _statements_in(answer)
    statements = Statements(
        old.free.replaced_by(new.free, about, answer.weekdays),
        old.plain_yes.replaced_by(new.plain_yes, about, answer.weekdays),
    )
    return replace(
        term.restated(proctor, statements),
        person=_with_comment(proctor.person, answer.comment),
        not_asked=proctor.not_asked.without(about.windows),
    )


def _statements_in(answer: Answer) -> Statements:
    if answer.statements:
        return answer.statements
    hours = Statements.of_hours(Offer(answer.free, answer.if_needed))
    return Statements(
        replace(hours.free, own_days=answer.days), replace(hours.plain_yes, own_days=answer.days)
    )


def _with_comment(person: Person, comment: str) -> Person:
    """The person with a comment added to their notes, in which no line then appears twice."""
    if not comment:
        return person
    lines = f"{person.notes}\n{comment}".strip().splitlines()
    return replace(person, notes="\n".join(dict.fromkeys(lines)))
