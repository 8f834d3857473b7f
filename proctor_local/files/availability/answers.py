"""One person's answer in an availability file, and what such answers do to a term."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from datetime import date, datetime

from proctor_local.domain.availability import NEVER, Availability, whole_day
from proctor_local.domain.people import Person, Proctor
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
    proctors = tuple(_with_answer(p, by_id[p.id]) if p.id in by_id else p for p in term.proctors)
    settings = replace(term.settings, unanswered_are_free=others_are_free)
    return replace(term, proctors=proctors, settings=settings)


def _with_answer(proctor: Proctor, answer: Answer) -> Proctor:
    days = [whole_day(day) for day in answer.days]
    answered = proctor.with_availability(
        answer.applied_to(proctor.availability),
        about=[*days, *answer.free.windows],
        if_needed=answer.if_needed,
    )
    return replace(
        answered,
        person=_with_comment(proctor.person, answer.comment),
        not_asked=proctor.not_asked.without(days),
    )


def _with_comment(person: Person, comment: str) -> Person:
    """The person with a comment added to their notes, in which no line then appears twice."""
    if not comment:
        return person
    lines = f"{person.notes}\n{comment}".strip().splitlines()
    return replace(person, notes="\n".join(dict.fromkeys(lines)))
