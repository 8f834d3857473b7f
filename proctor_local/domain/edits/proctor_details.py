"""Changing one proctor's details by hand, and matching what is typed to the term's people."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from operator import attrgetter
from typing import NamedTuple

from proctor_local.domain.availability import Availability
from proctor_local.domain.edits.answers import noted_as_by_hand
from proctor_local.domain.edits.staff import kept_apart_from, with_proctors
from proctor_local.domain.people import Proctor
from proctor_local.domain.statements import StatedTimes, Statements
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import fold, squash
from proctor_local.domain.work.register import former_proctors


def other_holder_of_staff_id(term: Term, proctor: Proctor, staff_id: str) -> Proctor | None:
    """Someone other than `proctor` who has this staff id, in upper or lower case."""
    for other in term.proctors:
        if other.id != proctor.id and other.staff_id.casefold() == staff_id.casefold():
            return other
    return None


def carpool_spelling(term: Term, proctor: Proctor, carpool: str) -> str:
    """The carpool's name as its other members have it, or as given if it has no other members."""
    for member in term.carpools.get(squash(carpool), []):
        if member.id != proctor.id:
            return member.carpool
    return carpool


def colleague_called(term: Term, proctor: Proctor, text: str) -> Proctor | None:
    """Someone other than `proctor` who has this name or staff id, or else one written like it.

    The name is the one that pages show, which includes the staff id if two people share a name.
    """
    others = [other for other in term.proctors if other.id != proctor.id]
    for spelled in (str, fold):
        for label_of in (term.name_of, attrgetter("staff_id")):
            for other in others:
                if spelled(text) and spelled(label_of(other)) == spelled(text):
                    return other
    return None


def tags_in_use(term: Term) -> set[str]:
    """Every tag that someone has, or that a post or a rule keeps a seat for."""
    tags = {tag for proctor in term.proctors for tag in proctor.tags}
    tags.update(need for post in term.posts for need in post.needs)
    return tags.union(rule.need for rule in term.settings.need_rules)


class FormerProctorMatch(NamedTuple):
    """How someone who is being added relates to the people who were deleted from the term."""

    same_person: Proctor | None
    """The deleted proctor who is being added again."""
    id_holder: Proctor | None
    """A deleted proctor of another name who had the staff id, which nobody else may take."""


def match_former_proctor(
    term: Term, name: str, staff_id: str, *, offered_id: str
) -> FormerProctorMatch:
    """Compare a new person's name and staff id with those of the term's deleted proctors.

    The same name means the same person, unless a different staff id was typed. Leaving the id
    empty, or leaving the `offered_id` that the form came with, doesn't count as typing one.
    """
    staff_id = staff_id.strip().casefold()
    no_id_typed = staff_id in ("", offered_id.casefold())
    id_holder = None
    for former in former_proctors(term):
        same_id = former.staff_id.casefold() == staff_id
        if fold(former.name) == fold(name) and (same_id or no_id_typed):
            return FormerProctorMatch(former, id_holder)
        if same_id and id_holder is None:
            id_holder = former
    return FormerProctorMatch(None, id_holder)


def with_apart_as_stated(term: Term, changed: Proctor) -> Term:
    """The term with a changed proctor, whose `apart` is the whole list of people to keep them from.

    Two people are kept from sharing a post if either lists the other. So the proctor is also taken
    off the list of anyone whom they don't list.
    """
    no_longer_apart = []
    for other in kept_apart_from(term, term.proctor[changed.id]):
        if other.id not in changed.apart:
            remaining = tuple(person_id for person_id in other.apart if person_id != changed.id)
            no_longer_apart.append(replace(other, apart=remaining))
    return with_proctors(term, [changed, *no_longer_apart])


def without_tag(proctor: Proctor, tag: str) -> Proctor:
    """The proctor without this tag, whatever its case, accents and punctuation."""
    return replace(proctor, tags=tuple(own for own in proctor.tags if fold(own) != fold(tag)))


def with_tag(proctor: Proctor, tag: str) -> Proctor:
    """The proctor with this tag last, in place of any other spelling of the tag."""
    return replace(proctor, tags=(*without_tag(proctor, tag).tags, tag))


def with_painted_answers(
    term: Term,
    proctor: Proctor,
    *,
    yes: Sequence[datetime],
    no: Sequence[datetime],
    if_needed: Sequence[datetime] = (),
) -> Term:
    """The term with the proctor's answers for some periods, which are given by their starts.

    The office "paints" these answers on a grid. The proctor's other answers stay. Someone who
    hadn't answered at all is then free at no other time.
    """
    if not (yes or no or if_needed):
        return term
    days = term.exam_days
    painted = Availability.of(map(days.cell_hours, [*yes, *no, *if_needed]))

    def with_yes_to(periods: Sequence[datetime], stated: StatedTimes) -> StatedTimes:
        stated = stated.with_hours(Availability.of(map(days.cell_hours, periods)), painted)
        return stated.with_slots(map(days.cell_slot, periods), map(days.cell_reach, periods))

    statements = Statements(
        with_yes_to([*yes, *if_needed], proctor.statements.free),
        with_yes_to(yes, proctor.statements.plain_yes),
    )
    return with_proctors(term, [noted_as_by_hand(term.restated(proctor, statements), painted)])


def declare_distinct(term: Term, proctor: Proctor, other: Proctor) -> Term:
    """The term in which two proctors who look alike are no longer suggested to be one person."""
    distinct_from = (*proctor.distinct_from, other.id)
    return with_proctors(term, [replace(proctor, distinct_from=distinct_from)])
