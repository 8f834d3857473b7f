"""Adding, changing and removing a term's posts.

Every edit here ends in `with_posts`, which brings the rest of the term into line.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace

from proctor_local.domain.edits.arrangements import follow_main_exams
from proctor_local.domain.edits.asking import with_new_days
from proctor_local.domain.edits.posts_by_rule import apply_post_rules
from proctor_local.domain.edits.surviving_shifts import surviving_shifts
from proctor_local.domain.people import ProctorClass
from proctor_local.domain.posts import Exam, Origin, Post, PostKey, SeatBasis
from proctor_local.domain.settings import Settings
from proctor_local.domain.term import Term
from proctor_local.domain.work.relinking import with_overruns_at_new_posts, with_overruns_relinked


def with_posts(term: Term, posts: Iterable[Post]) -> Term:
    """The term with these posts in place of its own. Shifts follow a post by its id.

    The rest of the term is brought into line:

    - SAE posts are moved, lengthened or cancelled along with their courses' main exams.
    - Posts that share a start, a room and a role are joined into one.
    - Coming posts by rule, such as a building's head, are added and removed to suit the exams.
    - A coming shift that would double-book someone is dropped.
    - A post that is added to a room that ran over ran over too.
    - New exam days are noted as days that the proctors weren't asked about.
    """
    given = follow_main_exams(term, list(posts))
    # Unchanged posts come first, so that in a join the post that was there already keeps its id,
    # and so its place in people's calendars.
    given.sort(key=lambda post: post != term.post.get(post.id))
    joined = join_posts_by_key(term.settings, given)
    id_after_join = {post.id: joined[post.key].id for post in given}
    final = {post.id: post for post in apply_post_rules(term, joined.values())}
    successors = {
        old_id: final[kept_id] for old_id, kept_id in id_after_join.items() if kept_id in final
    }
    term = _relink_to_joined_posts(term, id_after_join)
    after = replace(term, posts=tuple(final.values()), shifts=surviving_shifts(term, successors))
    return with_new_days(term, with_overruns_at_new_posts(term, after))


def _relink_to_joined_posts(term: Term, id_after_join: Mapping[str, str]) -> Term:
    """Points attendance records, overruns and sources at the post that theirs was joined into."""
    new_ids = {old_id: kept_id for old_id, kept_id in id_after_join.items() if old_id != kept_id}
    if not new_ids:
        return term
    attendances = []
    for attendance in term.attendance:
        if attendance.post_id in new_ids:
            attendance = replace(attendance, post_id=new_ids[attendance.post_id])
        attendances.append(attendance)
    sources = []
    for source in term.sources:
        rows = tuple(replace(row, id=new_ids.get(row.id, row.id)) for row in source.posts)
        sources.append(replace(source, posts=rows))
    relinked = replace(term, attendance=frozenset(attendances), sources=tuple(sources))
    return with_overruns_relinked(term, relinked, new_ids)


def with_post(term: Term, post: Post) -> Term:
    """The term with this post added, or put in place of the post that has the same id."""
    return with_posts(term, {**term.post, post.id: post}.values())


def with_exams(term: Term, post: Post, index: int, instead: tuple[Exam, ...]) -> Term:
    """The term with `post.exams[index]` replaced by the exams in `instead`, which may be none."""
    return with_post(term, post_with_exam_replaced(term.settings, post, index, instead))


def post_with_exam_replaced(
    settings: Settings, post: Post, index: int, instead: tuple[Exam, ...]
) -> Post:
    """The post with `post.exams[index]` replaced by the exams in `instead`, which may be none.

    If the post's seats were suggested, they are suggested again.
    """
    exams = post.exams[:index] + instead + post.exams[index + 1 :]
    changed = replace(post, exams=exams)
    # The post's length may have been set by hand, so it changes only with the longest exam's.
    if longest_minutes(exams) != longest_minutes(post.exams):
        changed = replace(changed, minutes=longest_minutes(exams))
    if post.seat_basis.suggested:
        changed = with_suggested_seats(settings, changed)
    return changed


def without_post(term: Term, post: Post) -> Term:
    """The term without this post and its shifts.

    A coming post by rule would only be added again, so it stays, with no seats.
    """
    if post.origin is Origin.RULE and not term.has_begun(post.start):
        unstaffed = term.with_shifts(term.shifts - set(term.staff[post.id]))
        return with_post(unstaffed, replace(post, seats=0, seat_basis=SeatBasis.BY_HAND))
    return with_posts(term, (other for other in term.posts if other.id != post.id))


def with_settings(term: Term, settings: Settings) -> Term:
    """The term with new settings, and with the suggested seats of coming posts worked out again.

    If an earlier report time makes two coming shifts overlap, one of the two is dropped.
    `Term.with_settings` changes the settings and nothing else.
    """
    posts = []
    for post in term.posts:
        if _seats_follow_settings(term, post):
            post = with_suggested_seats(settings, post)
        posts.append(post)
    return with_posts(term.with_settings(settings), posts)


def _seats_follow_settings(term: Term, post: Post) -> bool:
    """Whether the post is still to come and has just the seats that the term's settings suggest."""
    return (
        post.seat_basis.suggested
        and not term.has_begun(post.start)
        and with_suggested_seats(term.settings, post) == post
    )


def with_suggested_seats(settings: Settings, post: Post) -> Post:
    """The post with enough seats for its students, or the assumed number if it has no count."""
    if post.students is None:
        return replace(post, seats=settings.assumed_seats, seat_basis=SeatBasis.ASSUMED)
    return replace(post, seats=settings.seats_for(post.students), seat_basis=SeatBasis.ENROLMENT)


def join_posts_by_key(settings: Settings, posts: Iterable[Post]) -> dict[PostKey, Post]:
    """One post for each start, room and role. Posts that share these are joined into the first."""
    joined: dict[PostKey, Post] = {}
    for post in posts:
        if post.key in joined:
            joined[post.key] = join_posts(settings, joined[post.key], post)
        else:
            joined[post.key] = post
    return joined


def join_posts(settings: Settings, one: Post, other: Post) -> Post:
    """A post with the id and place of `one`, and the exams and requirements of both posts.

    The seats are suggested afresh if both posts had suggested seats, and otherwise added up.
    """
    # A need that both posts have is not doubled: the larger count of each need is taken.
    needs = Counter(one.needs) | Counter(other.needs)
    both = replace(
        one,
        minutes=max(one.minutes, other.minutes),
        exams=one.exams + other.exams,
        min_class=strictest_class(one.min_class, other.min_class),
        needs=tuple(needs.elements()),
    )
    bases = {one.seat_basis, other.seat_basis}
    if all(basis.suggested for basis in bases):
        return with_suggested_seats(settings, both)
    basis = SeatBasis.BY_HAND if SeatBasis.BY_HAND in bases else SeatBasis.STATED
    return replace(both, seats=one.seats + other.seats, seat_basis=basis)


def strictest_class(*classes: ProctorClass | None) -> ProctorClass | None:
    """The most senior of these minimum classes, or None if none is set."""
    return max(filter(None, classes), key=lambda minimum: minimum.rank, default=None)


def longest_minutes(exams: Iterable[Exam]) -> int:
    """The length of the longest exam, or 0 if there are no exams."""
    return max((exam.minutes for exam in exams), default=0)
