"""Taking a timetable file into a term: as a revision of one source, or as a new source.

A source is an earlier file as it was last imported, and a row is a `Post` as a file gives it.
Throughout, `old_row` is what the source said, `row` is what the new file says, and `live` is the
term's post with the id of `old_row`, which may since have been changed by hand.

"Moved-out exams" shared a room in the source, until the office moved them to a post of their own.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from proctor_local.domain.edits.revision.fields import (
    Conflict,
    Decide,
    describe_post,
    exams_from_elsewhere,
    merge_post,
    needs_with_only,
    say_the_same,
)
from proctor_local.domain.edits.revision.pairing import (
    Pairing,
    apply_room_renames_and_merges,
    sources_of,
)
from proctor_local.domain.edits.timetable import (
    join_posts,
    longest_minutes,
    with_posts,
    with_suggested_seats,
)
from proctor_local.domain.ids import new_id
from proctor_local.domain.posts import Exam, Origin, Post, PostKey, SeatBasis
from proctor_local.domain.sources import Source
from proctor_local.domain.term import Term


class _RowAddress(NamedTuple):
    """Which source has a row, and where among that source's rows."""

    source_id: str
    position: int


class TimetableIntake:
    """The import of one file, called `name`. Call either `revise` or `add`, once.

    Only what the file itself has changed since its last import is applied to the term. Where that
    was changed by hand as well, `decide` is asked which change stands. Posts that have begun are
    neither moved nor cancelled.
    """

    def __init__(self, term: Term, name: str, decide: Decide) -> None:
        self._term = term
        self._name = name
        self._decide = decide
        self._posts = dict(term.post)
        """The term's posts by id, with the changes that have been applied so far."""
        self._courses_in_new_rows: set[str] = set()
        self.too_late_to_change: list[Post] = []
        """The posts that the file would have changed, cancelled or added to, had they not begun.

        For an addition, the post given has only the exams that weren't added.
        """
        self.further_sittings: list[Post] = []
        """Rows that would have moved a post that has begun, and were added as new posts instead."""

    def revise(self, pairing: Pairing, replacing: Iterable[Source]) -> Term:
        """The term with the file as the new version of `pairing.source`.

        `replacing` has that source, and any others that the file takes over; they are taken out of
        the term. A row that the file no longer has is cancelled, unless another source lists it.
        """
        replaced_ids = {source.id for source in replacing}
        other_sources = [source for source in self._term.sources if source.id not in replaced_ids]
        source_rows = self._apply_pairing(pairing, other_sources)
        source = replace(pairing.source, name=self._name, posts=_sorted_by_key(source_rows))
        if source.id not in {stored.id for stored in self._term.sources}:
            source = replace(source, id=new_id())
        rows_changed = source.posts != _sorted_by_key(pairing.source.posts)
        return self._finish([*other_sources, source], rows_changed=rows_changed)

    def add(self, rows: Sequence[Post]) -> Term:
        """The term with the file's rows added as a new source. Nothing is cancelled.

        A row for exams that a source already has in that room at that time corrects that source.
        """
        rows_by_source = {
            source.id: apply_room_renames_and_merges(self._term, source.posts)
            for source in sources_of(self._term)
        }
        known = _addresses_by_key(rows_by_source)
        new_rows = []
        corrected_ids = set()
        for row in rows:
            if row.key not in known:
                new_rows.append(row)
                continue
            source_id, position = known[row.key]
            old_row = rows_by_source[source_id][position]
            if old_row.id not in self._posts or not set(row.courses).issubset(old_row.courses):
                new_rows.append(row)
                continue
            whole_row = _with_unmentioned_exams(old_row, row)
            if not say_the_same(whole_row, old_row):
                rows_by_source[source_id][position] = self._apply_row(old_row, whole_row)
                corrected_ids.add(source_id)
        sources = []
        for source in self._term.sources:
            if source.id in corrected_ids:
                source = replace(source, posts=_sorted_by_key(rows_by_source[source.id]))
            sources.append(source)
        if new_rows:
            sources.append(Source(self._name, _sorted_by_key(self._add_rows(new_rows))))
        return self._finish(sources, rows_changed=bool(corrected_ids))

    def _finish(self, sources: Iterable[Source], *, rows_changed: bool) -> Term:
        """The resulting term, which is the very same term if the file changed no post or row."""
        if self._posts == self._term.post and not rows_changed:
            return self._term
        return with_posts(replace(self._term, sources=tuple(sources)), self._posts.values())

    def _has_begun(self, post: Post) -> bool:
        return self._term.has_begun(post.start)

    def _apply_pairing(self, pairing: Pairing, other_sources: Iterable[Source]) -> list[Post]:
        """Changes, cancels and adds posts as the file says. Gives the revised source's rows."""
        self._courses_in_new_rows = {course for row in pairing.new for course in row.courses}
        source_rows = []
        new_rows = []
        for old_row, row in pairing.pairs:
            if self._is_further_sitting(old_row, row):
                self.further_sittings.append(row)
                source_rows.append(old_row)
                new_rows.append(row)
            else:
                source_rows.append(self._apply_row(old_row, row))
        for row in pairing.new:
            if old_part := self._old_row_for_moved_out_exams(pairing, row):
                source_rows.append(self._apply_row(old_part, row))
            else:
                new_rows.append(row)
        for old_row in _not_listed_in(other_sources, pairing.dropped):
            source_rows += self._cancel_row(old_row)
        return source_rows + self._add_rows(new_rows)

    def _is_further_sitting(self, old_row: Post, row: Post) -> bool:
        """Whether the file moves a post that has begun to a time that is still to come."""
        live = self._posts.get(old_row.id)
        if live is None or not self._has_begun(live):
            return False
        return row.key != old_row.key and not self._has_begun(row)

    def _apply_row(self, old_row: Post, row: Post) -> Post:
        """Makes the change from `old_row` to `row` in the term's posts.

        Gives the row for the source to keep, with the id of the post that stands for that row.
        """
        if say_the_same(old_row, row):
            return old_row
        live = self._posts.get(old_row.id)
        if live is None:
            return self._apply_to_cancelled_post(old_row, row)
        if moved_out := self._apply_to_moved_out_exams(old_row, row):
            old_rest = _part_of(old_row, set(old_row.courses) - moved_out, old_row.id)
            rest = _part_of(row, set(row.courses) - moved_out, old_row.id)
            return replace(row, id=self._apply_row(old_rest, rest).id)
        if self._has_begun(live):
            self._apply_to_begun_post(old_row, live, row)
            return replace(row, id=old_row.id)
        moves = row.key not in (old_row.key, live.key)
        post_id = live.id
        if moves and exams_from_elsewhere(live, old_row):
            # Only this source's exams move, so they become a post of their own.
            live = self._take_own_exams_out(old_row, live)
            post_id = new_id()
        # The merge keeps the old id, because the keys of its questions must be the same each time.
        merged = merge_post(self._term.settings, old_row, live, row, self._decide)
        self._posts[post_id] = replace(merged, id=post_id)
        return replace(row, id=post_id)

    def _apply_to_cancelled_post(self, old_row: Post, row: Post) -> Post:
        """Asks whether to bring back a post that was cancelled by hand. Gives the row to keep."""
        key = f"{old_row.id}:cancelled"
        if self._decide(Conflict(key, describe_post(old_row), "cancelled", str(row))):
            return self._add_rows([row])[0]
        return replace(row, id=old_row.id)

    def _apply_to_begun_post(self, old_row: Post, live: Post, row: Post) -> None:
        """Takes only the row's departments, which say who bears the cost and not what happened.

        If the row would have changed more, the post is listed for the office to be told.
        """
        self._posts[live.id] = _with_departments(live, row)
        changes_more = not say_the_same(_with_departments(old_row, row), row)
        if changes_more and not say_the_same(row, live):
            self.too_late_to_change.append(live)

    def _cancel_row(self, old_row: Post) -> list[Post]:
        """Cancels the exams of a row that the file no longer has.

        If the post was moved by hand, `decide` is asked first. A post that has begun stays.
        Gives the rows for the source to keep: `old_row` if its post has begun, and otherwise none.
        """
        live = self._posts.get(old_row.id)
        if live is None:
            return []
        self._apply_to_moved_out_exams(old_row, replace(old_row, exams=()))
        if self._has_begun(live):
            self.too_late_to_change.append(live)
            return [old_row]
        key = f"{live.id}:dropped"
        conflict = Conflict(key, describe_post(old_row), f"moved to {live}", "cancelled")
        moved_by_hand = live.key != old_row.key
        if moved_by_hand and not self._decide(conflict):
            self._posts[live.id] = replace(live, origin=Origin.BY_HAND)
        elif exams_from_elsewhere(live, old_row):
            self._take_own_exams_out(old_row, live)
        else:
            del self._posts[live.id]
        return []

    def _posts_of_moved_out_exams(self, old_row: Post) -> list[Post]:
        """The posts that were made by moving some of the row's exams out of its room by hand."""
        live = self._term.post.get(old_row.id)
        if live is None:
            return []
        missing = set(old_row.courses) - set(live.courses)
        if not missing:
            return []
        return [
            post
            for post in self._term.posts
            if post.origin is Origin.BY_HAND
            and post.role is old_row.role
            and post.courses
            and missing.issuperset(post.courses)
        ]

    def _apply_to_moved_out_exams(self, old_row: Post, row: Post) -> set[str]:
        """Changes or cancels the exams that were moved out of the row's room by hand.

        Gives the courses of those exams.
        """
        moved_out = set()
        for post in self._posts_of_moved_out_exams(old_row):
            courses = set(post.courses)
            moved_out |= courses
            old_part = _part_of(old_row, courses, post.id)
            if not courses.isdisjoint(row.courses):
                # The row's seats are for the whole room, so a change in them isn't passed on.
                part = _with_seats_of(_part_of(row, courses, post.id), old_row)
                self._apply_row(old_part, part)
            elif courses.isdisjoint(self._courses_in_new_rows):
                self._cancel_row(old_part)
        return moved_out

    def _old_row_for_moved_out_exams(self, pairing: Pairing, row: Post) -> Post | None:
        """What the source said of a new row's exams, if they were taken out of a room by hand.

        The result has the id of the post that the exams were moved to. If they were cancelled
        instead, it has an id that no post has.
        """
        courses = set(row.courses)
        if not courses:
            return None
        for old_row, _ in pairing.pairs:
            shared_the_room = courses < set(old_row.courses)
            live = self._term.post.get(old_row.id)
            if shared_the_room and live and courses.isdisjoint(live.courses):
                for post in self._posts_of_moved_out_exams(old_row):
                    if set(post.courses) == courses:
                        return _part_of(old_row, courses, post.id)
                return _part_of(old_row, courses, f"{old_row.id}-part")
        return None

    def _take_own_exams_out(self, old_row: Post, live: Post) -> Post:
        """Takes the exams of `old_row` out of a post that also has exams from elsewhere.

        Gives a post of the exams that were taken out, which is not among the term's posts.
        """
        others = exams_from_elsewhere(live, old_row)
        rest = _with_only(live, others)
        if live.seat_basis.suggested:
            rest = with_suggested_seats(self._term.settings, rest)
        elif live.seat_basis is SeatBasis.STATED:
            rest = replace(rest, seats=max(1, live.seats - old_row.seats))
        self._posts[live.id] = rest
        own = tuple(exam for exam in live.exams if exam not in others)
        return _with_seats_of(_with_only(live, own), old_row)

    def _add_rows(self, rows: Iterable[Post]) -> list[Post]:
        """Adds rows to the term's posts. Gives each row with the id of the post that it became."""
        by_key = {post.key: post for post in self._posts.values()}
        source_rows = []
        for row in rows:
            if existing := by_key.get(row.key):
                self._add_to_post(existing, row)
                source_rows.append(replace(row, id=existing.id))
            else:
                self._posts[row.id] = row
                source_rows.append(row)
        return source_rows

    def _add_to_post(self, existing: Post, row: Post) -> None:
        """Adds a row's exams to the post that is in its place, or replaces a post by rule."""
        if existing.origin is Origin.RULE and not self._has_begun(existing):
            self._posts[existing.id] = replace(row, id=existing.id)
            return
        new_courses = set(row.courses) - set(existing.courses)
        if not new_courses:
            return
        new_exams = tuple(exam for exam in row.exams if exam.course in new_courses)
        addition = replace(row, exams=new_exams, minutes=longest_minutes(new_exams))
        if self._has_begun(existing):
            self.too_late_to_change.append(addition)
        else:
            self._posts[existing.id] = join_posts(self._term.settings, existing, addition)


def _addresses_by_key(rows_by_source: Mapping[str, Sequence[Post]]) -> dict[PostKey, _RowAddress]:
    """Where each row is. If several sources have a row with one key, the last source counts."""
    return {
        row.key: _RowAddress(source_id, position)
        for source_id, rows in rows_by_source.items()
        for position, row in enumerate(rows)
    }


def _not_listed_in(sources: Iterable[Source], rows: Iterable[Post]) -> list[Post]:
    """The rows for which none of the sources has a row with the same post and courses."""
    listed = {(row.id, row.courses) for source in sources for row in source.posts}
    return [row for row in rows if (row.id, row.courses) not in listed]


def _sorted_by_key(rows: Iterable[Post]) -> tuple[Post, ...]:
    return tuple(sorted(rows, key=lambda row: row.key))


def _part_of(row: Post, courses: set[str], post_id: str) -> Post:
    """A row for only these courses of `row`, as long as their longest exam, with the given id."""
    exams = tuple(exam for exam in row.exams if exam.course in courses)
    return replace(row, exams=exams, minutes=longest_minutes(exams) or row.minutes, id=post_id)


def _with_only(live: Post, exams: tuple[Exam, ...]) -> Post:
    """The post with only these exams. Its length follows them, unless that was set separately."""
    part = replace(live, exams=exams, needs=needs_with_only(live, exams))
    if live.minutes == longest_minutes(live.exams):
        return replace(part, minutes=longest_minutes(exams))
    return part


def _with_seats_of(post: Post, other: Post) -> Post:
    return replace(post, seats=other.seats, seat_basis=other.seat_basis)


def _with_unmentioned_exams(old_row: Post, row: Post) -> Post:
    """`row`, completed from `old_row` if it covers only some of a room's exams.

    Such a row says nothing of the other exams, nor of the room's seats and other fields.
    """
    unmentioned = tuple(e for e in old_row.exams if e.course and e.course not in row.courses)
    if not unmentioned:
        return row
    exams = unmentioned + row.exams if row.courses else old_row.exams
    return replace(old_row, exams=exams, minutes=longest_minutes(exams))


def _with_departments(post: Post, row: Post) -> Post:
    """The post, with each department that the row states for one of its courses."""
    departments = {exam.course: exam.department for exam in row.exams if exam.department}
    exams = tuple(
        replace(exam, department=departments.get(exam.course, exam.department))
        for exam in post.exams
    )
    return replace(post, exams=exams)
