"""Describing what an import would add to a term, change in it and remove from it."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from proctor_local.domain.availability import Willingness
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post, SeatBasis
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clock, duration, money, short_day
from proctor_local.domain.wording.text import counted, hours_text, listed
from proctor_local.files.staff.rates import own_rates

# The attributes that are compared, each with its label.
_POST_LABELS = {
    "minutes": "minutes",
    "seats": "seats",
    "students": "students",
    "min_class": "least class",
    "courses": "exams",
    "site": "site",
    "needs": "seats kept for",
}
_PERSON_LABELS = {
    "name": "name",
    "email": "e-mail",
    "phone": "phone",
    "address": "address",
    "notes": "notes",
}
_PROCTOR_LABELS = {
    "staff_id": "id",
    "proctor_class": "class",
    "carpool": "carpool",
    "refused": "refuses",
    "head": "head",
    "sae": "SAE",
    "max_shifts": "shift limit",
    "tags": "tags",
    "max_hours_week": "hours a week",
}
_NEW_ANSWER_WORDS = {
    Willingness.YES: "now free",
    Willingness.IF_NEEDED: "free only if needed",
    Willingness.NO: "no longer free",
}
_LONGEST_VALUE = 80


@dataclass(frozen=True)
class Differences:
    """The differences between two versions of a term, in words: a line for each post or person."""

    added: list[str]
    changed: list[str]
    removed: list[str]


def find_differences(old: Term, new: Term) -> Differences:
    """How the posts and people of `new` differ from those of `old`. Shifts are not compared."""
    old_rates = own_rates(old)
    new_rates = {
        proctor_id: f"{money(rate)} an hour"
        for proctor_id, rate in own_rates(new).items()
        if old_rates.get(proctor_id) != rate
    }
    added = [_describe_post(post) for post in new.posts if post.id not in old.post]
    for proctor in new.by_name:
        if proctor.id not in old.proctor:
            added.append(_join_facts([_describe_proctor(proctor), new_rates.get(proctor.id, "")]))
    changed = [*_changed_posts(old, new), *_changed_proctors(old, new, new_rates)]
    removed = [_describe_post(post) for post in old.posts if post.id not in new.post]
    removed += _courses_dropped_from_shared_rooms(old, new)
    removed += [_describe_proctor(p) for p in old.by_name if p.id not in new.proctor]
    return Differences(added, changed, removed)


def _changed_posts(old: Term, new: Term) -> Iterator[str]:
    for before in old.posts:
        after = new.post.get(before.id, before)
        if after != before:
            yield f"{before}: {listed(_post_changes(before, after), most=9)}"


def _changed_proctors(old: Term, new: Term, new_rates: dict[str, str]) -> Iterator[str]:
    for before in old.by_name:
        after = new.proctor.get(before.id, before)
        changes = list(_proctor_changes(before, after, new)) if after != before else []
        if before.id in new_rates:
            changes.append(new_rates[before.id])
        if changes:
            yield f"{old.name_of(before)}: {listed(changes, most=12)}"


def _courses_dropped_from_shared_rooms(old: Term, new: Term) -> Iterator[str]:
    """A line for each post that keeps some courses and loses others that don't move elsewhere."""
    old_counts = Counter(course for post in old.posts for course in post.courses)
    new_counts = Counter(course for post in new.posts for course in post.courses)
    for post in old.posts:
        remaining = new.post.get(post.id, post).courses
        dropped = [
            course
            for course in post.courses
            if course not in remaining and new_counts[course] < old_counts[course]
        ]
        if dropped and any(course in remaining for course in post.courses):
            yield f"{listed(dropped)} in {post}"


def _join_facts(facts: list[str]) -> str:
    return " · ".join(filter(None, facts))


def _describe_post(post: Post) -> str:
    students = "" if post.students is None else counted(post.students, "student")
    seats = counted(post.seats, "seat")
    if post.seat_basis is SeatBasis.ASSUMED:
        seats += " (assumed)"
    if post.needs:
        seats += f", kept for {listed(post.needs)}"
    courses = listed(post.courses, most=4)
    return _join_facts([str(post), duration(post.minutes), courses, students, seats])


def _describe_proctor(proctor: Proctor) -> str:
    facts = [proctor.name, proctor.staff_id, proctor.proctor_class]
    if proctor.head:
        facts.append("head")
    if proctor.sae:
        facts.append("SAE")
    facts += [proctor.carpool, proctor.person.email]
    if proctor.max_hours_week is not None:
        facts.append(f"{hours_text(proctor.max_hours_week)} hours a week")
    facts += proctor.tags
    return _join_facts(facts)


def _post_changes(old: Post, new: Post) -> Iterator[str]:
    if (old.start, old.place) != (new.start, new.place):
        yield f"moves to {new}"
    yield from _changed_attributes(old, new, _POST_LABELS)
    if _departments(old) != _departments(new):
        yield f"department {listed(_departments(new)) or 'none'}"


def _departments(post: Post) -> list[str]:
    return sorted({exam.department for exam in post.exams if exam.department})


def _proctor_changes(old: Proctor, new: Proctor, term: Term) -> Iterator[str]:
    yield from _changed_attributes(old.person, new.person, _PERSON_LABELS)
    yield from _changed_attributes(old, new, _PROCTOR_LABELS)
    if old.apart != new.apart:
        names = (term.proctor[other].name for other in new.apart if other in term.proctor)
        yield f"kept apart from {listed(names) or 'nobody'}"
    if new.availability is None:
        return
    if old.availability is None:
        yield _describe_first_answer(new, term)
    elif term.offer(old) != term.offer(new):
        yield from _answer_changes(old, new, term)


def _describe_first_answer(proctor: Proctor, term: Term) -> str:
    free = sum(map(term.offered(proctor).free_at, term.periods))
    text = f"free for {free} of {counted(len(term.periods), 'period')}"
    if if_needed := sum(map(term.offer(proctor).if_needed.contains, term.periods)):
        text += f" ({if_needed} only if needed)"
    return text


def _answer_changes(old: Proctor, new: Proctor, term: Term) -> Iterator[str]:
    """A text for each kind of answer that the proctor newly gives for the time of some exams."""
    starts_by_answer: dict[Willingness, list[datetime]] = defaultdict(list)
    old_offer = term.offer(old)
    for window in dict.fromkeys(post.window for post in term.posts):
        answer = term.offer(new).answer_for(window)
        if answer is not old_offer.answer_for(window):
            starts_by_answer[answer].append(window.start)
    for answer, words in _NEW_ANSWER_WORDS.items():
        if starts := starts_by_answer[answer]:
            yield f"{words} on {_list_starts(starts)}"


def _list_starts(starts: list[datetime]) -> str:
    texts = (f"{short_day(start)} at {clock(start)}" for start in dict.fromkeys(starts))
    return listed(texts, most=12)


def _changed_attributes(old: object, new: object, labels: dict[str, str]) -> Iterator[str]:
    """A text like "seats 2 → 3" for each labelled attribute that differs."""
    for name, label in labels.items():
        before = getattr(old, name)
        after = getattr(new, name)
        if before != after:
            yield f"{label} {_describe_value(before)} → {_describe_value(after)}"


def _describe_value(value: object) -> str:
    if value is None:
        return "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return hours_text(value)
    text = ", ".join(value) if isinstance(value, tuple) else str(value)
    return text[:_LONGEST_VALUE] or "none"
