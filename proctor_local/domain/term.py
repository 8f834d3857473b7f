"""`Term`: all the data of one run of exams, with look-ups into that data."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import date, datetime, timedelta
from functools import cached_property
from typing import Any

from proctor_local.domain import term_cache
from proctor_local.domain.availability import ALWAYS, NEVER, Availability, Offer, Window
from proctor_local.domain.eligibility import suits
from proctor_local.domain.exam_days import ExamDays
from proctor_local.domain.extras import OtherWork, StatedSum
from proctor_local.domain.ids import new_id
from proctor_local.domain.ordering import post_order, proctor_order
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post, PostRule, Room, Shift
from proctor_local.domain.records import Attendance, ClosedPayPeriod, Overrun, Payee, SentLetter
from proctor_local.domain.settings import Settings
from proctor_local.domain.sources import Source
from proctor_local.domain.statements import Statements
from proctor_local.domain.term_cache import kept_across_shifts, kept_until_an_absence
from proctor_local.domain.wording.text import fold, squash

_SORT_KEY_BY_FIELD: dict[str, Callable[[Any], Any]] = {
    "proctors": proctor_order,
    "posts": post_order,
    "rooms": lambda room: room.key,
    "post_rules": str,
    "sources": lambda source: source.sort_key,
    "other_work": lambda work: work.sort_key,
    "sums": lambda stated_sum: stated_sum.sort_key,
}


@dataclass(frozen=True)
class Term:
    """One run of exams: its proctors, its posts, its schedule, and what was worked and paid.

    A term never changes. An edit is a function from one term to the next, and
    `dataclasses.replace` makes a changed copy.

    The look-ups that are decorated with `cached_property`, `kept_across_shifts` or
    `kept_until_an_absence` are read as attributes, as in `term.duties[proctor.id]`. Their values
    are cached and shared between terms, so a caller must not change them.
    """

    name: str
    proctors: tuple[Proctor, ...] = ()
    """The staff, which the term sorts by staff id."""
    posts: tuple[Post, ...] = ()
    """The places to staff, which the term sorts by start, building, role and room."""
    shifts: frozenset[Shift] = frozenset()
    """The schedule. Each shift must name a proctor and a post of this term."""
    settings: Settings = field(default_factory=Settings)
    rooms: tuple[Room, ...] = ()
    """The rooms and buildings that the office has said something about. Others are left out."""
    post_rules: tuple[PostRule, ...] = ()
    attendance: frozenset[Attendance] = frozenset()
    """The attendance records: work that has begun, and absences and times entered ahead."""
    closed_weeks: frozenset[ClosedPayPeriod] = frozenset()
    """The pay periods that have been closed, whether they are weeks or of another length."""
    sent: frozenset[SentLetter] = frozenset()
    """The last letter that each person was sent."""
    id: str = field(default_factory=new_id)
    _: KW_ONLY
    printed: frozenset[SentLetter] = frozenset()
    """The last letter that was printed for each person."""
    sources: tuple[Source, ...] = ()
    """Each timetable file as it was last imported."""
    other_work: tuple[OtherWork, ...] = ()
    """Paid work that is no exam, such as training."""
    sums: tuple[StatedSum, ...] = ()
    """Amounts that are paid as stated, and not by the hour."""
    overruns: frozenset[Overrun] = frozenset()
    """Until when each room ran that ran over."""
    as_of: datetime = field(default=datetime.min, compare=False, repr=False)
    """The present time, which decides what has begun. The store sets it, and so does `at`.

    By default nothing has begun. Terms that differ only in this field are equal.
    """

    def __post_init__(self) -> None:
        # One order, however the term was built, so that a seed always gives the same schedule.
        for field_name, sort_key in _SORT_KEY_BY_FIELD.items():
            given = getattr(self, field_name)
            in_order = tuple(sorted(given, key=sort_key))
            if in_order != given:
                object.__setattr__(self, field_name, in_order)

    def __getstate__(self) -> dict[str, Any]:
        """The fields to pickle. The cache is left out, as its functions can't be pickled."""
        return term_cache.data_of(self)

    # Changed copies

    def at(self, moment: datetime) -> "Term":
        """The same term, with `moment` as the present time."""
        return term_cache.copy_at(self, moment)

    def with_shifts(
        self, shifts: Iterable[Shift], attendance: Iterable[Attendance] | None = None
    ) -> "Term":
        """The term with these shifts in place of its own, and likewise any `attendance` given.

        No rule is checked. This is quicker than `replace`, as most of the cache is kept.
        """
        if attendance is None:
            attendance = self.attendance
        return term_cache.copy_with_shifts(self, frozenset(shifts), frozenset(attendance))

    def with_settings(self, settings: Settings) -> "Term":
        """The term with these settings. Its posts and shifts stay as they are."""
        return replace(self, settings=settings)

    # The present time

    @property
    def now(self) -> datetime:
        """The present time: `as_of` if it has been set, or else the computer's clock."""
        if self.as_of == datetime.min:
            return datetime.now()
        return self.as_of

    def has_begun(self, start: datetime) -> bool:
        """Whether work that starts at `start` has begun by `as_of`, and so belongs to the past.

        Use this rather than a comparison with the clock, because an exam that was only used to try
        the program out counts as not begun, unless its pay period has been closed.
        """
        if start > self.as_of:
            return False
        tried_out_until = self.settings.tried_out_until or datetime.min
        if start > tried_out_until:
            return True
        return any(closed.covers(start.date()) for closed in self.closed_weeks)

    # Proctors

    @kept_across_shifts
    def proctor(self) -> Mapping[str, Proctor]:
        """The proctors by id."""
        return {proctor.id: proctor for proctor in self.proctors}

    @kept_across_shifts
    def by_name(self) -> list[Proctor]:
        """The proctors in alphabetical order of name."""
        return sorted(self.proctors, key=lambda proctor: fold(proctor.name))

    @kept_across_shifts
    def namesakes(self) -> frozenset[str]:
        """The names that several proctors share, in lower case and without accents."""
        counts = Counter(fold(proctor.name) for proctor in self.proctors)
        return frozenset(name for name, count in counts.items() if count > 1)

    def name_of(self, who: Proctor | Payee) -> str:
        """A person's name, followed by their staff id if several proctors have that name."""
        if fold(who.name) in self.namesakes:
            return f"{who.name} ({who.staff_id})"
        return who.name

    @kept_across_shifts
    def carpools(self) -> Mapping[str, list[Proctor]]:
        """The members of each carpool, by its name in lower case and without spaces."""
        carpools = defaultdict(list)
        for proctor in self.proctors:
            if proctor.carpool:
                carpools[squash(proctor.carpool)].append(proctor)
        return dict(carpools)

    def rides_with(self, proctor: Proctor) -> list[Proctor]:
        """The other members of the proctor's carpool, if they are in one."""
        members = self.carpools.get(squash(proctor.carpool), [])
        return [member for member in members if member.id != proctor.id]

    # Posts

    @kept_across_shifts
    def post(self) -> Mapping[str, Post]:
        """The posts by id."""
        return {post.id: post for post in self.posts}

    @kept_across_shifts
    def periods(self) -> Mapping[datetime, list[Post]]:
        """The posts of each period, earliest period first. A period is a date and a start time."""
        periods = defaultdict(list)
        for post in self.posts:
            periods[post.start].append(post)
        return dict(periods)

    @kept_across_shifts
    def days(self) -> Mapping[date, list[datetime]]:
        """The periods of each day that has a post, earliest first."""
        days = defaultdict(list)
        for period in self.periods:
            days[period.date()].append(period)
        return dict(days)

    @property
    def seats(self) -> int:
        """The number of seats at all posts, filled or open."""
        return sum(post.seats for post in self.posts)

    @kept_across_shifts
    def kept_seats(self) -> Mapping[str, tuple[str, ...]]:
        """By post id, its needs: tags or classes that each keep a seat for someone who has them.

        The post's own needs come first, then the needs that the office's rules add. Needs beyond
        the post's number of seats are dropped, and a post that keeps no seat is left out.
        """
        kept = {}
        for post in self.posts:
            needs = list(post.needs)
            for rule in self.settings.need_rules:
                if rule.adds_to(post, needs, self.periods[post.start]):
                    needs.append(rule.need)
            needs_with_a_seat = needs[: post.seats]
            if needs_with_a_seat:
                kept[post.id] = tuple(needs_with_a_seat)
        return kept

    @kept_across_shifts
    def sites(self) -> Mapping[str, str]:
        """The name of the campus of each building that has one, by `post.key.building`.

        A site that the office has set for a building overrides the site in the timetable.
        """
        in_timetable = {post.key.building: post.site for post in self.posts if post.site}
        set_by_office = {room.key.building: room.site for room in self.rooms if room.site}
        return in_timetable | set_by_office

    def site_of(self, post: Post) -> str:
        """The post's campus, or else its building's, as a key to compare; "" if there is none."""
        return squash(post.site or self.sites.get(post.key.building, ""))

    @kept_across_shifts
    def mean_shift_minutes(self) -> float:
        """The average length of a shift over all seats, from report time to end; 0 if none."""
        if not self.seats:
            return 0.0
        minutes = sum(self.settings.on_duty(post).minutes * post.seats for post in self.posts)
        return minutes / self.seats

    # Other work and attendance

    @kept_across_shifts
    def other_duties(self) -> Mapping[str, list[OtherWork]]:
        """By proctor id, the other work of each proctor who has any, earliest first."""
        duties = defaultdict(list)
        for work in self.other_work:
            for person_id in work.people:
                if person_id in self.proctor:
                    duties[person_id].append(work)
        return dict(duties)

    def other_work_during(self, who: str, post: Post) -> OtherWork | None:
        """The first other work that keeps the proctor with the id `who` from a shift at the post.

        The result is None if there is no such work, or if the post has already begun.
        """
        if self.has_begun(post.start):
            return None
        for work in self.other_duties.get(who, ()):
            if self._time_blocked_by(work).overlaps(post.window):
                return work
        return None

    def _time_blocked_by(self, work: OtherWork) -> Window:
        """When the work's people can't be in an exam: during it, and for the report time after."""
        time_to_report = timedelta(minutes=self.settings.report_minutes)
        return Window(work.start, work.window.end + time_to_report)

    @cached_property
    def attendance_by_person(self) -> Mapping[str, list[Attendance]]:
        """By person's id, the attendance records of each person who has any, earliest first."""
        by_person = defaultdict(list)
        in_order = sorted(self.attendance, key=lambda a: (a.exam.start, a.post_id, a.absent))
        for attendance in in_order:
            by_person[attendance.payee.id].append(attendance)
        return dict(by_person)

    @cached_property
    def departed(self) -> Mapping[str, list[Payee]]:
        """By post id, the people who worked at the post and have since been deleted from the term.

        Such people have no shift, but still fill a seat unless the post moves to another day.
        """
        departed = defaultdict(list)
        deleted_ids = self.attendance_by_person.keys() - self.proctor.keys()
        for person_id in deleted_ids:
            for attendance in self.attendance_by_person[person_id]:
                post = self.post.get(attendance.post_id)
                if post and post.day == attendance.day and not attendance.absent:
                    departed[post.id].append(attendance.payee)
        return {
            post_id: sorted(payees, key=lambda payee: (payee.staff_id, payee.name))
            for post_id, payees in departed.items()
        }

    # Who is free

    @kept_across_shifts
    def exam_days(self) -> ExamDays:
        """The times of the exams, which decide what an answer such as "the afternoon" covers."""
        return ExamDays((post.window for post in self.posts), self.settings)

    def offer(self, proctor: Proctor) -> Offer:
        """What the proctor's answers come to, with the term's exams as they are.

        The proctor need not be one of the term's own.
        """
        if proctor is self.proctor.get(proctor.id):
            return self._offer_by_id[proctor.id]
        return self._work_out_offer(proctor)

    @kept_across_shifts
    def _offer_by_id(self) -> Mapping[str, Offer]:
        return {proctor.id: self._work_out_offer(proctor) for proctor in self.proctors}

    def _work_out_offer(self, proctor: Proctor) -> Offer:
        if proctor.kept_statements:
            return self.exam_days.offer(proctor.statements)
        if proctor.availability is not None:
            return Offer(proctor.availability, proctor.if_needed)
        if not self.settings.unanswered_are_free:
            return Offer(NEVER)
        # The proctor has given no availability, so every answer entered by hand was a no.
        return Offer(ALWAYS.without(proctor.answered_by_hand.windows), proctor.if_needed)

    def offered(self, proctor: Proctor) -> Availability:
        """The times that the proctor offered, or is taken to offer if they haven't answered."""
        return self.offer(proctor).free

    def only_if_needed(self, proctor: Proctor, window: Window) -> bool:
        """Whether the proctor offered any part of this time only if needed."""
        return self.offer(proctor).if_needed.touches(window)

    def restated(self, proctor: Proctor, statements: Statements) -> Proctor:
        """The proctor with other statements about when they are free. The term isn't changed."""
        return proctor.with_statements(statements, self.exam_days.offer(statements))

    def availability(self, proctor: Proctor) -> Availability:
        """When the proctor can be in an exam, regardless of the shifts that they already have.

        That is the time they offered, less their absences, their other work and the time after
        they leave. The proctor need not be one of the term's own.
        """
        if proctor is self.proctor.get(proctor.id):
            return self._availability_by_id[proctor.id]
        return self._work_out_availability(proctor)

    @kept_until_an_absence
    def _availability_by_id(self) -> Mapping[str, Availability]:
        return {proctor.id: self._work_out_availability(proctor) for proctor in self.proctors}

    def _work_out_availability(self, proctor: Proctor) -> Availability:
        attendances = self.attendance_by_person.get(proctor.id, ())
        busy = [attendance.exam for attendance in attendances if attendance.absent]
        for work in self.other_duties.get(proctor.id, ()):
            busy.append(self._time_blocked_by(work))

        free = self.offered(proctor)
        if busy:
            free = free.without(busy)
        if proctor.left_on:
            free = free.before(proctor.left_on)
        return free

    def may_hold(self, proctor: Proctor, post: Post) -> bool:
        """Whether the proctor is free for all of the post, and suits its role, class and place.

        The rules that depend on other shifts are not checked.
        """
        return self.availability(proctor).covers(post.window) and suits(proctor, post)

    @kept_until_an_absence
    def eligible_periods(self) -> Mapping[str, list[datetime]]:
        """By proctor id, the periods that have a post which the proctor may hold, filled or not."""
        shortest_first = {
            period: sorted(posts, key=lambda post: post.minutes)
            for period, posts in self.periods.items()
        }
        eligible_periods: dict[str, list[datetime]] = {}
        for proctor in self.proctors:
            free = self.availability(proctor)
            eligible_periods[proctor.id] = []
            for period, posts in shortest_first.items():
                # A short cut: whoever isn't free for a period's shortest post is free for none.
                if not free.covers(posts[0].window):
                    continue
                if any(self.may_hold(proctor, post) for post in posts):
                    eligible_periods[proctor.id].append(period)
        return eligible_periods

    # The schedule

    @cached_property
    def duties(self) -> Mapping[str, list[Post]]:
        """By proctor id, the posts at which they have a shift, earliest first. Everyone has a list.

        These are posts only. A proctor's other work is in `other_duties`.
        """
        duties: dict[str, list[Post]] = {proctor.id: [] for proctor in self.proctors}
        for post in self.posts:
            for shift in self.staff[post.id]:
                duties[shift.proctor_id].append(post)
        return duties

    @cached_property
    def staff(self) -> Mapping[str, list[Shift]]:
        """By post id, the shifts at the post, in the order of `proctors`. Every post has a list."""
        position = {proctor.id: index for index, proctor in enumerate(self.proctors)}
        staff: dict[str, list[Shift]] = {post.id: [] for post in self.posts}
        for shift in sorted(self.shifts, key=lambda shift: position[shift.proctor_id]):
            staff[shift.post_id].append(shift)
        return staff

    def proctors_at(self, post: Post) -> list[Proctor]:
        """The proctors who have a shift at the post, in the order of `proctors`."""
        return [self.proctor[shift.proctor_id] for shift in self.staff[post.id]]

    def shift(self, proctor_id: str, post_id: str) -> Shift | None:
        """The proctor's shift at the post, or None if there is none or either id is unknown."""
        for shift in self.staff.get(post_id, ()):
            if shift.proctor_id == proctor_id:
                return shift
        return None

    @property
    def locks(self) -> frozenset[Shift]:
        """The locked shifts, which the solver leaves alone."""
        return frozenset(shift for shift in self.shifts if shift.locked)

    def taken_at(self, post: Post) -> int:
        """How many people are at the post, counting deleted people who worked there."""
        return len(self.staff[post.id]) + len(self.departed.get(post.id, ()))

    def open_at(self, post: Post) -> int:
        """How many of the post's seats have nobody in them. An overstaffed post has 0."""
        if len(self.staff[post.id]) >= post.seats:  # The usual case, so it is answered first.
            return 0
        return max(0, post.seats - self.taken_at(post))

    @cached_property
    def open_seats(self) -> int:
        """How many seats in the whole term have nobody in them."""
        return sum(self.open_at(post) for post in self.posts)
