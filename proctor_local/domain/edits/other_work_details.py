"""Who takes part in other work that the office types in, and whether the work is new."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from proctor_local.domain.extras import OtherWork
from proctor_local.domain.people import Proctor
from proctor_local.domain.term import Term


def proctors_employed_on(term: Term, day: date) -> list[Proctor]:
    """The proctors who have not left by this day."""
    return [
        proctor for proctor in term.proctors if proctor.left_on is None or day < proctor.left_on
    ]


def participant_ids(
    term: Term, chosen: Iterable[Proctor], old: OtherWork | None
) -> tuple[str, ...]:
    """The sorted ids of the chosen people, and of anyone in the `old` work who has been deleted.

    A deleted person can't be chosen, and would otherwise lose the work whenever it is edited.
    """
    ids = [proctor.id for proctor in chosen]
    if old:
        ids += [person_id for person_id in old.people if person_id not in term.proctor]
    return tuple(sorted(ids))


def is_duplicate_work(term: Term, work: OtherWork) -> bool:
    """Whether the term already has work that is the same as `work` in everything but its id."""
    return any(replace(other, id=work.id) == work for other in term.other_work)
