"""Which shifts stay when a term's posts are moved, joined or removed."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace

from proctor_local.domain.posts import Post, Shift
from proctor_local.domain.rules.checking import shifts_would_overlap
from proctor_local.domain.term import Term
from proctor_local.domain.work.duties import is_away_for


def surviving_shifts(term: Term, successors: Mapping[str, Post]) -> frozenset[Shift]:
    """The term's shifts that stay after an edit, each at the post that its own post became.

    `successors` gives that post by the id of the old post, and lacks the posts that were removed.

    Where two of someone's coming shifts would overlap, the shift whose times didn't change stays;
    failing that a locked shift; failing that the shift that was earlier. A shift at a post that has
    begun stays, unless the edit moved the post there and no attendance record shows it as worked.
    Nobody moves with a post to a time by which they have left, or at which they are marked absent.
    """

    def precedence(shift: Shift) -> tuple[object, ...]:
        old = term.post[shift.post_id]
        new = successors[shift.post_id]
        is_coming = not term.has_begun(new.start)
        times_changed = new.window != old.window
        return is_coming, times_changed, not shift.locked, old.start

    candidates = [shift for shift in term.shifts if shift.post_id in successors]
    kept_posts: dict[str, list[Post]] = defaultdict(list)
    kept_shifts: dict[tuple[str, str], Shift] = {}
    for shift in sorted(candidates, key=precedence):
        proctor_id = shift.proctor_id
        post = successors[shift.post_id]
        moved = post.start != term.post[shift.post_id].start
        if term.has_begun(post.start):
            stays = not moved or _has_worked(term, proctor_id, post)
        elif moved and is_away_for(term, term.proctor[proctor_id], post):
            stays = False
        else:
            stays = not _double_books(term, post, kept_posts[proctor_id], moved=moved)
        if stays:
            kept_posts[proctor_id].append(post)
            kept_shifts.setdefault((proctor_id, post.id), replace(shift, post_id=post.id))
    return frozenset(kept_shifts.values())


def _has_worked(term: Term, proctor_id: str, post: Post) -> bool:
    """Whether an attendance record shows the proctor as present at the post, at its start."""
    return any(
        attendance.post_id == post.id and attendance.exam.start == post.start
        for attendance in term.attendance_by_person.get(proctor_id, ())
        if not attendance.absent
    )


def _double_books(term: Term, post: Post, other_posts: Iterable[Post], *, moved: bool) -> bool:
    """Whether a coming post clashes with any of the other posts that its proctor keeps."""
    if not moved:
        # An exam that runs late costs nobody their next shift. The Problems page lists the overlap.
        other_posts = (other for other in other_posts if not term.has_begun(other.start))
    return any(shifts_would_overlap(term.settings, post, other) for other in other_posts)
