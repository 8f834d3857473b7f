"""Finding the term's post that each entry of a roster means."""

from collections import Counter
from collections.abc import Sequence
from datetime import date, datetime
from difflib import SequenceMatcher
from itertools import chain

from proctor_local.domain.edits.places import in_known_rooms
from proctor_local.domain.posts import Post, Role
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clock, day_and_clock, short_day
from proctor_local.domain.wording.text import compact, fold
from proctor_local.files.cells import words
from proctor_local.files.cells.calendar_reader import choose_calendar, insist_on_days_of_term
from proctor_local.files.cells.rooms import RoomNames
from proctor_local.files.cells.times import ClockSpan, clock_text
from proctor_local.files.cells.when import start_of
from proctor_local.files.report import ReadingReport, ValueFault
from proctor_local.files.roster.entries import RosterEntry
from proctor_local.files.tables.column_questions import NONE


class PostFinder:
    """Matches one roster's entries to posts, and counts how many people each post has got."""

    def __init__(self, term: Term, entries: Sequence[RosterEntry], report: ReadingReport) -> None:
        self._term = term
        self._report = report
        dates = list(dict.fromkeys(entry.day for entry in entries if entry.day))
        year = entries[0].row.layout.year_in_title if entries else None
        self._calendar = choose_calendar(dates, term.days, year, report)
        insist_on_days_of_term(dates, self._calendar, term.days)
        places = ((post.building, post.room) for post in term.posts)
        self._room_names = RoomNames(known=(), cells=places, report=report)
        self._seats_taken: Counter[str] = Counter()

    def take_seat(self, entry: RosterEntry) -> Post | None:
        """Finds an entry's post, and counts one more person at it. None if that isn't known.

        Among several posts that fit, one with a seat left is preferred, and then a regular one. An
        entry with no exam at its time raises `RowFault`.
        """
        at_the_time = self._posts_at_the_time(entry)
        if at_the_time is None:
            return None
        if not at_the_time:
            why = f"the term has no exam when {entry.who} is down to work"
            raise entry.row.fault_at(None, "", why)
        in_the_place = self._posts_in_the_place(entry, at_the_time)
        candidates = self._in_one_sitting(
            entry, _narrow_to_role(entry.role, in_the_place, at_the_time)
        )
        if not candidates:
            return None
        post = min(
            candidates, key=lambda each: (self._is_full(each), each.role is not Role.REGULAR)
        )
        self._seats_taken[post.id] += 1
        return post

    def _is_full(self, post: Post) -> bool:
        return self._seats_taken[post.id] >= post.seats

    def _posts_at_the_time(self, entry: RosterEntry) -> list[Post] | None:
        """The posts at an entry's date and slot or, if it has no date, the posts of its course.

        None if no exam starts at its time, and the user hasn't said which sitting is meant.
        """
        term = self._term
        if entry.day is None:
            return _posts_of_course(term.posts, entry.course)
        try:
            day = self._calendar.read(entry.day)
        except ValueFault as why:
            raise entry.row.fault_at(
                entry.row.columns.get("date"), entry.day.text, str(why)
            ) from why
        starts = term.days.get(day, [])
        if isinstance(entry.slot, ClockSpan):
            start = self._start_meant(day, entry.slot) if starts else None
            if starts and start is None:
                return None
            starts = [each for each in starts if each == start]
        elif entry.slot:
            starts = [start for start in starts if term.settings.day_part(start) is entry.slot]
        return [post for start in starts for post in term.periods[start]]

    def _start_meant(self, day: date, span: ClockSpan) -> datetime | None:
        """The start that a time on a day means. A time at which no exam starts is asked about."""
        written = start_of(day, span)
        starts = self._term.days[day]
        # A roster may give the time to report.
        reporting = [s for s in starts if self._term.settings.report_time.before(s) == written]
        if written in starts or reporting:
            return written if written in starts else reporting[0]
        nearest_first = sorted(starts, key=lambda start: abs(start - written))
        by_option = {f"{start:%H:%M}": start for start in nearest_first}
        options = {key: f"The exams at {clock(start)}" for key, start in by_option.items()}
        question = (
            f"No exam starts at {clock(written)} on {short_day(day)}. Which sitting is meant?"
        )
        key = f"start:{clock_text(span.start)}"
        answer = self._ask_once(key, f"date-{key} {day}", question, options)
        return by_option.get(answer or NONE)

    def _ask_once(
        self, key: str, dated_key: str, question: str, options: dict[str, str]
    ) -> str | None:
        """Asks under `key`, whose answer holds on every day on which it is one of the options.

        On another day, the question is asked again under `dated_key`.
        """
        options = options | {NONE: "None of these: leave them out"}
        report = self._report
        if key not in report.questions:
            report.record(report.pose(key, question, options, former_key=dated_key))
        answer = report.questions[key].answer
        if answer is None or answer in options:
            return answer
        return report.ask(dated_key, question, options)

    def _in_one_sitting(self, entry: RosterEntry, posts: list[Post]) -> list[Post]:
        """Narrows posts to one start time: that of the entry's course, or else the user's pick."""
        if len({post.start for post in posts}) < 2:
            return posts
        posts = _posts_of_course(posts, entry.course) or posts
        starts = {f"{post.start:%Y-%m-%d %H:%M}": post.start for post in posts}
        if len(starts) < 2:
            return posts
        options = {key: day_and_clock(start) for key, start in starts.items()}
        options[NONE] = "None of these: leave them out"
        question = (
            f"{posts[0].place} is used more than once. Which sitting does {entry.row.where} mean?"
        )
        answer = self._report.ask(f"date-sitting:{entry.row.key} {min(starts)}", question, options)
        return [post for post in posts if post.start == starts.get(answer or NONE)]

    def _posts_in_the_place(self, entry: RosterEntry, posts: list[Post]) -> list[Post]:
        """The posts in an entry's place. If the roster leaves that unclear, the user is asked."""
        if found := self._posts_named(entry, posts):
            return found
        if not entry.place_name and _are_in_one_place(posts):
            return posts
        place = self._ask_place(entry, posts)
        return [post for post in posts if post.place == place]

    def _posts_named(self, entry: RosterEntry, posts: list[Post]) -> list[Post]:
        """The posts that an entry's place names: as a room, a course, a role or several rooms.

        An entry with no place names the posts of its course.
        """
        name = entry.place_name
        if in_room := self._posts_in_room(posts, entry.building, entry.room):
            return in_room
        if not name:
            return _posts_of_course(posts, entry.course)
        if not entry.course and (of_course := _posts_of_course(posts, name)):
            return of_course
        role = words.ROLES.get(fold(name))
        if in_role := [post for post in posts if post.role is role]:
            return in_role
        rooms = self._room_names.rooms_in((entry.building, entry.room))
        by_room = [self._posts_in_room(posts, *room) for room in rooms]
        return list(chain.from_iterable(by_room)) if all(by_room) else []

    def _posts_in_room(self, posts: list[Post], building: str, room: str) -> list[Post]:
        """The posts in a place, under its present or former name.

        A room's name without its building will do, if only one building has such a room.
        """
        place = (building, room) if building else (room, "")
        written = Post(datetime.min, 0, *place)
        (renamed,) = in_known_rooms(self._term, [written])
        names = {compact(written.place), compact(renamed.place)}
        if by_whole_name := [post for post in posts if compact(post.place) in names]:
            return by_whole_name
        by_room_alone = [post for post in posts if compact(post.room) in names]
        return by_room_alone if _are_in_one_place(by_room_alone) else []

    def _ask_place(self, entry: RosterEntry, posts: list[Post]) -> str | None:
        """Asks which place an entry means. Gives that, "none", or None if unanswered."""
        name = entry.place_name
        places = sorted(
            dict.fromkeys(post.place for post in posts), key=lambda p: -_likeness(p, name)
        )
        options = {place: place for place in places}
        when = day_and_clock(posts[0].start)
        dated_key = f"date-room:{name or entry.who} {posts[0].start:%Y-%m-%d %H:%M}"
        if name:
            question = f"Which room is “{name}” on {when}?"
            return self._ask_once(f"room:{name}", dated_key, question, options)
        options[NONE] = "None of these: leave them out"
        return self._report.ask(dated_key, f"Where does {entry.who} work on {when}?", options)


def _likeness(place: str, name: str) -> float:
    return SequenceMatcher(None, compact(place), compact(name)).ratio()


def _posts_of_course(posts: Sequence[Post], course: str) -> list[Post]:
    return [post for post in posts if compact(course) in map(compact, post.courses)]


def _are_in_one_place(posts: list[Post]) -> bool:
    return len({post.place for post in posts}) == 1


def _narrow_to_role(role: Role | None, in_the_place: list[Post], posts: list[Post]) -> list[Post]:
    """Narrows the posts in a place to those that have the role.

    If none has it, the result is those of `posts` that have the role, no room and the same
    building, as a head's post does. If there are none either, it is all of `in_the_place`.
    """
    if in_role := [post for post in in_the_place if post.role is role]:
        return in_role
    buildings = {post.key.building for post in in_the_place}
    for_the_building = [
        post
        for post in posts
        if post.role is role and not post.room and post.key.building in buildings
    ]
    return for_the_building or in_the_place
