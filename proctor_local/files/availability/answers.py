from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from datetime import date, datetime

from proctor_local.domain.availability import NEVER, Availability, whole_day
from proctor_local.domain.people import Proctor
from proctor_local.domain.term import Term


@dataclass(frozen=True)
class Answer:
    """What one person said about some days."""

    proctor: Proctor
    days: tuple[date, ...]
    free: Availability
    starts: tuple[datetime, ...]
    """The start times that the file named."""
    _: KW_ONLY
    comment: str = ""
    """For their notes."""
    implied: bool = False
    """They are free because a list of who isn't leaves them out."""

    def applied_to(self, known: Availability | None) -> Availability:
        return (known or NEVER).without(map(whole_day, self.days)).plus(self.free.windows)


def with_answers(term: Term, answers: Sequence[Answer], *, others_are_free: bool) -> Term:
    by_id = {answer.proctor.id: answer for answer in answers}

    def answered(proctor: Proctor, answer: Answer) -> Proctor:
        unasked = proctor.not_asked.without(map(whole_day, answer.days))
        free = answer.applied_to(proctor.availability)
        notes = dict.fromkeys(f"{proctor.person.notes}\n{answer.comment}".strip().splitlines())
        person = (
            replace(proctor.person, notes="\n".join(notes)) if answer.comment else proctor.person
        )
        return replace(proctor, person=person, availability=free, not_asked=unasked)

    proctors = tuple(answered(p, by_id[p.id]) if p.id in by_id else p for p in term.proctors)
    settings = replace(term.settings, unanswered_are_free=others_are_free)
    return replace(term, proctors=proctors, settings=settings)
