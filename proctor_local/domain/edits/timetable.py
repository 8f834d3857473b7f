"""Edits to a term's posts, and what they mean for its shifts."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from proctor_local.domain.edits.arrangements import follow_main_exams
from proctor_local.domain.edits.asking import with_new_days
from proctor_local.domain.people import ProctorClass
from proctor_local.domain.posts import Exam, Origin, Post, PostKey, Role, SeatBasis, Shift, post_key
from proctor_local.domain.rules.checking import clash
from proctor_local.domain.settings import Settings
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import squash


def with_suggested_seats(settings: Settings, post: Post) -> Post:
    if post.students is None:
        return replace(post, seats=settings.assumed_seats, seat_basis=SeatBasis.ASSUMED)
    return replace(post, seats=settings.seats_for(post.students), seat_basis=SeatBasis.ENROLMENT)


def strictest_class(*classes: ProctorClass | None) -> ProctorClass | None:
    return max(filter(None, classes), key=lambda name: name.rank, default=None)


def with_posts(term: Term, posts: Iterable[Post]) -> Term:
    """The term with these posts in place of its own. Shifts follow a post by its id.

    Posts that now share a room and a start become one, posts by rule that are still to come follow
    the exams, and a coming shift that would now double-book someone is dropped.
    """
    merged: dict[PostKey, Post] = {}
    successor = {}
    # The post that was there first keeps its id, and so its place in people's calendars.
    for post in sorted(
        follow_main_exams(term, list(posts)), key=lambda post: post != term.post.get(post.id)
    ):
        first = merged.get(post.key)
        merged[post.key] = join_posts(term.settings, first, post) if first else post
        successor[post.id] = merged[post.key].id
    final = {post.id: post for post in _by_the_rules(term, merged.values())}
    if joined := {old: new for old, new in successor.items() if old != new}:
        term = _relinked(term, joined)
    after = replace(term, posts=tuple(final.values()), shifts=_surviving(term, final, successor))
    return with_new_days(term, after)


def _relinked(term: Term, joined: Mapping[str, str]) -> Term:
    """Records and sources point at a post by its id, too."""
    marks = (
        replace(mark, post_id=joined[mark.post_id]) if mark.post_id in joined else mark
        for mark in term.attendance
    )
    sources = (
        replace(s, posts=tuple(replace(p, id=joined.get(p.id, p.id)) for p in s.posts))
        for s in term.sources
    )
    return replace(term, attendance=frozenset(marks), sources=tuple(sources))


def with_post(term: Term, post: Post) -> Term:
    return with_posts(term, {**term.post, post.id: post}.values())


def with_exams(term: Term, post: Post, index: int, instead: tuple[Exam, ...]) -> Term:
    """Replaces or removes one of the several exams in a post's room."""
    exams = post.exams[:index] + instead + post.exams[index + 1 :]
    was, now = (max((exam.minutes for exam in each), default=0) for each in (post.exams, exams))
    # The room's own length may have been set by hand, as after an overrun.
    rest = replace(post, exams=exams, minutes=post.minutes if now == was else now)
    return with_post(
        term, with_suggested_seats(term.settings, rest) if post.seat_basis.suggested else rest
    )


def without_post(term: Term, post: Post) -> Term:
    """A post by rule would only come back, so it stays, with no seats."""
    if post.origin is Origin.RULE and not term.has_begun(post.start):
        emptied = term.with_shifts(term.shifts - set(term.staff[post.id]))
        return with_post(emptied, replace(post, seats=0, seat_basis=SeatBasis.BY_HAND))
    return with_posts(term, (other for other in term.posts if other.id != post.id))


def with_settings(term: Term, settings: Settings) -> Term:
    """Suggested seats follow the settings, and a longer report time may make shifts overlap."""
    posts = [
        with_suggested_seats(settings, post)
        if post.seat_basis.suggested
        and not term.has_begun(post.start)
        and with_suggested_seats(term.settings, post) == post
        else post
        for post in term.posts
    ]
    return with_posts(term.with_settings(settings), posts)


def join_posts(settings: Settings, one: Post, other: Post) -> Post:
    both = replace(
        one,
        minutes=max(one.minutes, other.minutes),
        exams=one.exams + other.exams,
        min_class=strictest_class(one.min_class, other.min_class),
        needs=tuple((Counter(one.needs) | Counter(other.needs)).elements()),
    )
    bases = {one.seat_basis, other.seat_basis}
    if all(basis.suggested for basis in bases):
        return with_suggested_seats(settings, both)
    basis = SeatBasis.BY_HAND if SeatBasis.BY_HAND in bases else SeatBasis.STATED
    return replace(both, seats=one.seats + other.seats, seat_basis=basis)


def _by_the_rules(term: Term, posts: Iterable[Post]) -> Iterator[Post]:
    in_building, made = defaultdict(list), {}
    for post in posts:
        if term.has_begun(post.start):
            yield post
        elif post.origin is Origin.RULE:
            made[post.key] = post
        else:
            in_building[post.start, squash(post.building)].append(post)
            yield post
    unused = {key: post for key, post in made.items() if key[:2] not in in_building}
    # A rule that names a building comes last, and so overrides one for every building.
    rules = sorted(term.post_rules, key=lambda rule: bool(rule.building))
    for (start, building), there in in_building.items():
        exams = [post for post in there if post.role in (Role.REGULAR, Role.SAE)]
        wanted = {r.role: r.seats for r in rules if squash(r.building) in ("", building)}
        for role, seats in wanted.items():
            if exams and all(post.role is not role for post in there):
                minutes = max(post.minutes for post in exams)
                new = Post(start, minutes, there[0].building, "", seats, role, origin=Origin.RULE)
                old = made.get(new.key) or _brought_along(term, new, exams, unused) or new
                by_hand = old.seat_basis is SeatBasis.BY_HAND
                yield replace(old, minutes=minutes, seats=old.seats if by_hand else seats)


def _brought_along(
    term: Term, wanted: Post, exams: Iterable[Post], unused: dict[PostKey, Post]
) -> Post | None:
    """When a building's exams all move, its post by rule goes with them, and so do its people."""
    for exam in exams:
        was = term.post.get(exam.id)
        if was and (old := unused.pop(post_key(was.start, was.building, "", wanted.role), None)):
            return replace(old, start=wanted.start, building=wanted.building)
    return None


def _surviving(
    term: Term, posts: Mapping[str, Post], successor: Mapping[str, str]
) -> frozenset[Shift]:
    """Where two shifts now overlap, the one whose exam didn't change stays; then a locked one.

    A shift that has begun always stays, and none is taken into the past unless it has a record.
    """

    def claim(shift: Shift) -> tuple[object, ...]:
        before = term.post[shift.post_id]
        return posts[successor[before.id]].window != before.window, not shift.locked, before.start

    def comes_first(shift: Shift) -> tuple[object, ...]:
        return not term.has_begun(posts[successor[shift.post_id]].start), *claim(shift)

    held: dict[str, list[Post]] = defaultdict(list)
    kept: dict[tuple[str, str], Shift] = {}
    for shift in sorted(
        (s for s in term.shifts if successor.get(s.post_id) in posts), key=comes_first
    ):
        who, post = shift.proctor_id, posts[successor[shift.post_id]]
        moved = post.start != term.post[shift.post_id].start
        if term.has_begun(post.start):
            marks = (mark for mark in term.attendance_by_person.get(who, ()) if not mark.absent)
            stays = not moved or any(
                (m.post_id, m.exam.start) == (post.id, post.start) for m in marks
            )
        else:
            # An overrun takes nobody's next shift away; Problems lists the overlap.
            others = (other for other in held[who] if moved or not term.has_begun(other.start))
            stays = not any(clash(term.settings, post, other) for other in others)
        if stays:
            held[who].append(post)
            kept.setdefault((who, post.id), replace(shift, post_id=post.id))
    return frozenset(kept.values())
