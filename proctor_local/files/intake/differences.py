"""What an import would add, change and remove."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from proctor_local.domain.availability import Availability
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post, SeatBasis
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clock, duration, money, short_day
from proctor_local.domain.wording.text import counted, listed
from proctor_local.files.staff.rates import own_rates


@dataclass(frozen=True)
class Differences:
    """In words, a line for each post or person."""

    added: list[str]
    changed: list[str]
    removed: list[str]


def find_differences(old: Term, new: Term) -> Differences:
    had = own_rates(old)
    rates = ((who, rate) for who, rate in own_rates(new).items() if had.get(who) != rate)
    raised = {who: [f"{money(rate)} an hour"] for who, rate in rates}
    return Differences(
        [_post_in_words(p) for p in new.posts if p.id not in old.post]
        + [
            " · ".join([_proctor_in_words(p), *raised.get(p.id, ())])
            for p in new.by_name
            if p.id not in old.proctor
        ],
        [
            f"{before}: {listed(_post_changes(before, after), 9)}"
            for before in old.posts
            if (after := new.post.get(before.id, before)) != before
        ]
        + [
            f"{old.name_of(was)}: {changes}"
            for was in old.by_name
            if ((now := new.proctor.get(was.id, was)) != was or was.id in raised)
            and (changes := listed([*_proctor_changes(was, now, new), *raised.get(was.id, ())], 12))
        ],
        [_post_in_words(p) for p in old.posts if p.id not in new.post]
        + list(_dropped_from_shared_rooms(old, new))
        + [_proctor_in_words(p) for p in old.by_name if p.id not in new.proctor],
    )


def _dropped_from_shared_rooms(old: Term, new: Term) -> Iterator[str]:
    had, has = (Counter(c for post in term.posts for c in post.courses) for term in (old, new))
    for post in old.posts:
        now = new.post.get(post.id, post).courses
        gone = [
            course for course in post.courses if course not in now and has[course] < had[course]
        ]
        if gone and {*now} & {*post.courses}:
            yield f"{listed(gone)} in {post}"


def _post_in_words(post: Post) -> str:
    students = "" if post.students is None else counted(post.students, "student")
    seats = counted(post.seats, "seat") + " (assumed)" * (post.seat_basis is SeatBasis.ASSUMED)
    seats += f", kept for {listed(post.needs)}" * bool(post.needs)
    return " · ".join(
        filter(None, [str(post), duration(post.minutes), listed(post.courses, 4), students, seats])
    )


def _proctor_in_words(proctor: Proctor) -> str:
    marks = ["head" * proctor.head, "SAE" * proctor.sae, proctor.carpool, proctor.person.email]
    if proctor.max_hours_week is not None:
        marks.append(f"{proctor.max_hours_week:g} hours a week")
    marks += proctor.tags
    return " · ".join(filter(None, [proctor.name, proctor.staff_id, proctor.proctor_class, *marks]))


def _post_changes(old: Post, new: Post) -> Iterator[str]:
    if (old.start, old.place) != (new.start, new.place):
        yield f"moves to {new}"
    facts = {
        "minutes": "minutes",
        "seats": "seats",
        "students": "students",
        "min_class": "least class",
        "courses": "exams",
        "site": "site",
        "needs": "seats kept for",
    }
    yield from _changed_facts(old, new, facts)
    had, has = ({exam.department for exam in post.exams} - {""} for post in (old, new))
    if had != has:
        yield f"department {listed(sorted(has)) or 'none'}"


def _proctor_changes(old: Proctor, new: Proctor, term: Term) -> Iterator[str]:
    contact = {
        "name": "name",
        "email": "e-mail",
        "phone": "phone",
        "address": "address",
        "notes": "notes",
    }
    yield from _changed_facts(old.person, new.person, contact)
    facts = {"staff_id": "id", "proctor_class": "class", "carpool": "carpool", "refused": "refuses"}
    facts |= {"head": "head", "sae": "SAE", "max_shifts": "shift limit", "tags": "tags"}
    yield from _changed_facts(old, new, facts | {"max_hours_week": "hours a week"})
    if old.apart != new.apart:
        names = (term.proctor[who].name for who in new.apart if who in term.proctor)
        yield f"kept apart from {listed(names) or 'nobody'}"
    if new.availability and old.availability != new.availability:
        yield from _availability_changes(old.availability, new.availability, term)


def _availability_changes(old: Availability | None, new: Availability, term: Term) -> Iterator[str]:
    if old is None:
        free = sum(map(new.free_at, term.periods))
        yield f"free for {free} of {counted(len(term.periods), 'period')}"
        return
    windows = dict.fromkeys(post.window for post in term.posts)
    for words, more, less in (("now free on", new, old), ("no longer free on", old, new)):
        if starts := {w.start: None for w in windows if more.covers(w) and not less.covers(w)}:
            yield f"{words} {listed((f'{short_day(s)} at {clock(s)}' for s in starts), 12)}"


def _changed_facts(old: object, new: object, labels: dict[str, str]) -> Iterator[str]:
    def shown(value: object) -> str:
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, float):
            return f"{value:g}"
        text = ", ".join(value) if isinstance(value, tuple) else "" if value is None else str(value)
        return text[:80] or "none"

    for name, label in labels.items():
        if getattr(old, name) != getattr(new, name):
            yield f"{label} {shown(getattr(old, name))} → {shown(getattr(new, name))}"
