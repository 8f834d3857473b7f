"""Taking a timetable file into a term: as a revision of one source, or as a new one."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from proctor_local.domain.edits.revision.fields import (
    Conflict,
    Decide,
    as_listed,
    describe_post,
    exams_from_elsewhere,
    longest_minutes,
    merge_post,
)
from proctor_local.domain.edits.revision.pairing import Pairing, in_todays_rooms, sources_of
from proctor_local.domain.edits.timetable import join_posts, with_posts, with_suggested_seats
from proctor_local.domain.ids import new_id
from proctor_local.domain.posts import Exam, Origin, Post, SeatBasis
from proctor_local.domain.sources import Source
from proctor_local.domain.term import Term


class TimetableIntake:
    """Only what the file itself has changed since last time is applied to the term."""

    def __init__(self, term: Term, name: str, decide: Decide) -> None:
        self._term, self._name, self._decide = term, name, decide
        self._posts = dict(term.post)
        self.spared: list[Post] = []
        """Exams that have been held, which the file would have changed or cancelled."""
        self.held_again: list[Post] = []
        self._in_new_rows: set[str] = set()

    def revise(self, pairing: Pairing, replacing: Iterable[Source]) -> Term:
        gone = {source.id for source in replacing}
        others = [source for source in self._term.sources if source.id not in gone]
        elsewhere = {(post.id, post.courses) for source in others for post in source.posts}
        listed, new = [], []
        self._in_new_rows = {course for row in pairing.new for course in row.courses}
        for old, row in pairing.pairs:
            live = self._posts.get(old.id)
            to_come = row.key != old.key and not self._term.has_begun(row.start)
            if live and self._is_held(live) and to_come:
                self.held_again.append(row)
                listed.append(old)
                new.append(row)
            else:
                listed.append(self._apply(old, row))
        for row in pairing.new:
            if split_off := self._split_off(pairing, row):
                listed.append(self._apply(split_off, row))
            else:
                new.append(row)
        for old in pairing.dropped:
            if (old.id, old.courses) not in elsewhere:
                listed += self._drop(old)
        listed += self._add(new)
        source = replace(pairing.source, name=self._name, posts=_in_order(listed))
        if source.id not in {stored.id for stored in self._term.sources}:
            source = replace(source, id=new_id())
        return self._finished([*others, source], source.posts != _in_order(pairing.source.posts))

    def add(self, rows: Sequence[Post]) -> Term:
        """A row for exams that are there already corrects them, for the source that has them."""
        sources, new = {source.id: source for source in sources_of(self._term)}, []
        listings = {key: in_todays_rooms(self._term, s.posts) for key, s in sources.items()}
        known = {old.key: (key, n) for key, olds in listings.items() for n, old in enumerate(olds)}
        corrected = set()
        for row in rows:
            key, index = known.get(row.key, ("", 0))
            old = listings[key][index] if key else None
            if not old or old.id not in self._posts or not {*row.courses} <= {*old.courses}:
                new.append(row)
            elif as_listed(whole := _overlaid(old, row)) != as_listed(old):
                listings[key][index] = self._apply(old, whole)
                corrected.add(key)
        kept = [
            replace(source, posts=_in_order(listings[source.id]))
            if source.id in corrected
            else source
            for source in self._term.sources
        ]
        added = [Source(self._name, _in_order(self._add(new)))] if new else []
        return self._finished([*kept, *added], bool(corrected))

    def _finished(self, sources: Iterable[Source], revised: bool) -> Term:
        term = self._term
        if self._posts == term.post and not revised:
            return term
        return with_posts(replace(term, sources=tuple(sources)), self._posts.values())

    def _is_held(self, post: Post) -> bool:
        return self._term.has_begun(post.start)

    def _apply(self, old: Post, row: Post) -> Post:
        """Gives the row, with the id of the post that stands for it from now on."""
        live, settings = self._posts.get(old.id), self._term.settings
        if as_listed(old) == as_listed(row):
            return old
        if live is None:
            conflict = Conflict(f"{old.id}:cancelled", describe_post(old), "cancelled", str(row))
            return self._add([row])[0] if self._decide(conflict) else replace(row, id=old.id)
        if gone := self._follow_parts(old, row):
            rest = [_part(p, {*p.courses} - gone, old.id) for p in (old, row)]
            return replace(row, id=self._apply(*rest).id)
        if self._is_held(live):
            self._posts[live.id] = _with_departments(live, row)
            if as_listed(_with_departments(old, row)) != as_listed(row) != as_listed(live):
                self.spared.append(live)
        elif row.key != old.key and row.key != live.key and exams_from_elsewhere(live, old):
            own = replace(self._take_out(old, live), id=new_id())
            self._posts[own.id] = merge_post(settings, old, own, row, self._decide)
            return replace(row, id=own.id)
        else:
            self._posts[live.id] = merge_post(settings, old, live, row, self._decide)
        return replace(row, id=old.id)

    def _drop(self, old: Post) -> list[Post]:
        """Gives what the source still answers for."""
        if (live := self._posts.get(old.id)) is None:
            return []
        self._follow_parts(old, replace(old, exams=()))
        if self._is_held(live):
            self.spared.append(live)
            return [old]
        conflict = Conflict(
            f"{live.id}:dropped", describe_post(old), f"moved to {live}", "cancelled"
        )
        if live.key != old.key and not self._decide(conflict):
            self._posts[live.id] = replace(live, origin=Origin.BY_HAND)
        elif exams_from_elsewhere(live, old):
            self._take_out(old, live)
        else:
            del self._posts[live.id]
        return []

    def _moved_out(self, old: Post) -> list[Post]:
        """The posts of exams that left a shared room by hand."""
        live = self._term.post.get(old.id)
        gone = {*old.courses} - {*live.courses} if live else set()
        alike = (p for p in self._term.posts if gone and p.role is old.role and p.courses)
        return [p for p in alike if p.origin is Origin.BY_HAND and {*p.courses} <= gone]

    def _follow_parts(self, old: Post, row: Post) -> set[str]:
        """Applies what the file says of those exams where they are now. Gives their courses."""
        parts = self._moved_out(old)
        for part in parts:
            courses = {*part.courses}
            was = _part(old, courses, part.id)
            if courses & {*row.courses}:
                now = _part(row, courses, part.id)
                self._apply(was, replace(now, seats=old.seats, seat_basis=old.seat_basis))
            elif not courses & self._in_new_rows:
                self._drop(was)
        return {course for part in parts for course in part.courses}

    def _take_out(self, old: Post, live: Post) -> Post:
        """The room keeps the exams of others. Gives this source's part of it."""
        others = exams_from_elsewhere(live, old)
        rest = replace(live, exams=others, minutes=_length(live, others))
        if live.seat_basis.suggested:
            rest = with_suggested_seats(self._term.settings, rest)
        elif live.seat_basis is SeatBasis.STATED:
            rest = replace(rest, seats=max(1, live.seats - old.seats))
        self._posts[live.id] = rest
        own = tuple(exam for exam in live.exams if exam not in others)
        part = replace(live, exams=own, minutes=_length(live, own))
        return replace(part, seats=old.seats, seat_basis=old.seat_basis)

    def _split_off(self, pairing: Pairing, row: Post) -> Post | None:
        """What the source said of the row's exams, if they left a shared room by hand."""
        courses = {*row.courses}
        for old in (old for old, _ in pairing.pairs if courses and courses < {*old.courses}):
            live = self._term.post.get(old.id)
            if live and courses.isdisjoint(live.courses):
                parts = (p.id for p in self._moved_out(old) if {*p.courses} == courses)
                return _part(old, courses, next(parts, f"{old.id}-part"))
        return None

    def _add(self, rows: Iterable[Post]) -> list[Post]:
        by_key, listed = {post.key: post for post in self._posts.values()}, []
        for row in rows:
            there = by_key.get(row.key)
            if there is None:
                self._posts[row.id] = row
            elif there.origin is Origin.RULE and not self._is_held(there):
                self._posts[there.id] = replace(row, id=there.id)
            elif more := tuple(e for e in row.exams if e.course not in there.courses and e.course):
                extra = replace(row, exams=more, minutes=longest_minutes(more))
                if self._is_held(there):
                    self.spared.append(extra)
                else:
                    self._posts[there.id] = join_posts(self._term.settings, there, extra)
            listed.append(replace(row, id=there.id) if there else row)
        return listed


def _part(post: Post, courses: set[str], post_id: str) -> Post:
    exams = tuple(exam for exam in post.exams if exam.course in courses)
    return replace(post, exams=exams, minutes=longest_minutes(exams) or post.minutes, id=post_id)


def _in_order(posts: Iterable[Post]) -> tuple[Post, ...]:
    return tuple(sorted(posts, key=lambda post: post.key))


def _length(live: Post, exams: tuple[Exam, ...]) -> int:
    return longest_minutes(exams) if live.minutes == longest_minutes(live.exams) else live.minutes


def _overlaid(old: Post, row: Post) -> Post:
    """A row for some of a room's exams says nothing of the others, nor of its stated seats."""
    rest = tuple(exam for exam in old.exams if exam.course and exam.course not in row.courses)
    if not rest:
        return row
    exams = (*rest, *row.exams) if row.courses else old.exams
    return replace(old, exams=exams, minutes=longest_minutes(exams))


def _with_departments(post: Post, row: Post) -> Post:
    """Whose cost it was is no change to what happened."""
    known = {exam.course: exam.department for exam in row.exams if exam.department}
    exams = (replace(e, department=known.get(e.course, e.department)) for e in post.exams)
    return replace(post, exams=tuple(exams))
