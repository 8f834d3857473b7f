from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import date, datetime, timedelta
from functools import cached_property
from typing import Any

from proctor_local.domain import term_cache
from proctor_local.domain.availability import ALWAYS, NEVER, Availability, Window
from proctor_local.domain.eligibility import suits
from proctor_local.domain.extras import OtherWork, StatedSum
from proctor_local.domain.ids import new_id
from proctor_local.domain.ordering import post_order, proctor_order
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post, PostRule, Room, Shift
from proctor_local.domain.records import Attendance, ClosedPayPeriod, Payee, SentLetter
from proctor_local.domain.settings import Settings
from proctor_local.domain.sources import Source
from proctor_local.domain.term_cache import kept_across_shifts, kept_until_an_absence
from proctor_local.domain.wording.text import fold, squash


@dataclass(frozen=True)
class Term:
    """One run of exams. It never changes: an edit is a function from one term to the next."""

    name: str
    proctors: tuple[Proctor, ...] = ()
    posts: tuple[Post, ...] = ()
    shifts: frozenset[Shift] = frozenset()
    settings: Settings = field(default_factory=Settings)
    rooms: tuple[Room, ...] = ()
    post_rules: tuple[PostRule, ...] = ()
    attendance: frozenset[Attendance] = frozenset()
    closed_weeks: frozenset[ClosedPayPeriod] = frozenset()
    sent: frozenset[SentLetter] = frozenset()
    id: str = field(default_factory=new_id)
    _: KW_ONLY
    printed: frozenset[SentLetter] = frozenset()
    sources: tuple[Source, ...] = ()
    other_work: tuple[OtherWork, ...] = ()
    sums: tuple[StatedSum, ...] = ()
    as_of: datetime = field(default=datetime.min, compare=False, repr=False)
    """The time by the store's clock. A term that came from no store has no past."""

    def __post_init__(self) -> None:
        # One order, however the term was built, so that a seed always gives the same schedule.
        for name, order in _ORDERS.items():
            given = getattr(self, name)
            if (in_order := tuple(sorted(given, key=order))) != given:
                object.__setattr__(self, name, in_order)

    def __getstate__(self) -> dict[str, Any]:
        """The cache is left out, as it holds functions that can't be pickled."""
        return term_cache.data_of(self)

    def at(self, moment: datetime) -> "Term":
        """The same term, with `moment` as the present time."""
        return term_cache.copy_at(self, moment)

    @property
    def now(self) -> datetime:
        return datetime.now() if self.as_of == datetime.min else self.as_of

    def has_begun(self, start: datetime) -> bool:
        """The one test of what is past. What was only tried out isn't, unless it was paid."""
        if start > self.as_of:
            return False
        tried_out = start <= (self.settings.tried_out_until or datetime.min)
        return not tried_out or any(week.covers(start.date()) for week in self.closed_weeks)

    def with_shifts(
        self, shifts: Iterable[Shift], attendance: Iterable[Attendance] | None = None
    ) -> "Term":
        """The term with these shifts, and with this attendance if any is given."""
        if attendance is None:
            attendance = self.attendance
        return term_cache.copy_with_shifts(self, frozenset(shifts), frozenset(attendance))

    def with_settings(self, settings: Settings) -> "Term":
        return replace(self, settings=settings)

    @kept_across_shifts
    def proctor(self) -> Mapping[str, Proctor]:
        return {proctor.id: proctor for proctor in self.proctors}

    @kept_across_shifts
    def post(self) -> Mapping[str, Post]:
        return {post.id: post for post in self.posts}

    @kept_across_shifts
    def periods(self) -> Mapping[datetime, list[Post]]:
        periods = defaultdict(list)
        for post in self.posts:
            periods[post.start].append(post)
        return dict(periods)

    @kept_across_shifts
    def days(self) -> Mapping[date, list[datetime]]:
        days = defaultdict(list)
        for period in self.periods:
            days[period.date()].append(period)
        return dict(days)

    @kept_across_shifts
    def carpools(self) -> Mapping[str, list[Proctor]]:
        carpools = defaultdict(list)
        for proctor in self.proctors:
            if proctor.carpool:
                carpools[squash(proctor.carpool)].append(proctor)
        return dict(carpools)

    @kept_across_shifts
    def by_name(self) -> list[Proctor]:
        return sorted(self.proctors, key=lambda proctor: fold(proctor.name))

    @kept_across_shifts
    def namesakes(self) -> frozenset[str]:
        counts = Counter(fold(proctor.name) for proctor in self.proctors)
        return frozenset(name for name, count in counts.items() if count > 1)

    @kept_across_shifts
    def kept_seats(self) -> Mapping[str, tuple[str, ...]]:
        """The needs of each post that has any, stated or by rule. Each takes a seat."""
        kept = {}
        for post in self.posts:
            needs = list(post.needs)
            for rule in self.settings.need_rules:
                needs += [rule.need] * rule.adds_to(post, needs)
            if needs[: post.seats]:
                kept[post.id] = tuple(needs[: post.seats])
        return kept

    @kept_across_shifts
    def sites(self) -> Mapping[str, str]:
        """By building's key: as the office has set it, or else as the timetable has it."""
        stated = {post.key[1]: post.site for post in self.posts if post.site}
        return stated | {room.key[0]: room.site for room in self.rooms if room.site}

    def site_of(self, post: Post) -> str:
        return squash(post.site or self.sites.get(post.key[1], ""))

    @kept_across_shifts
    def usual_shift_minutes(self) -> float:
        """The average over all seats, from report time to end."""
        minutes = sum(self.settings.on_duty(post).minutes * post.seats for post in self.posts)
        return minutes / (self.seats or 1)

    def name_of(self, who: Proctor | Payee) -> str:
        """With their id, if someone else has the same name."""
        return f"{who.name} ({who.staff_id})" if fold(who.name) in self.namesakes else who.name

    def rides_with(self, proctor: Proctor) -> list[Proctor]:
        members = self.carpools.get(squash(proctor.carpool), [])
        return [member for member in members if member.id != proctor.id]

    def offered(self, proctor: Proctor) -> Availability:
        """What they said, or what their silence is taken for."""
        if proctor.availability or not self.settings.unanswered_are_free:
            return proctor.availability or NEVER
        called_off = proctor.answered_by_hand.windows
        return ALWAYS.without(called_off) if called_off else ALWAYS

    def availability(self, proctor: Proctor) -> Availability:
        if proctor is self.proctor.get(proctor.id):
            return self._free[proctor.id]
        return self._availability(proctor)

    @kept_until_an_absence
    def _free(self) -> Mapping[str, Availability]:
        return {proctor.id: self._availability(proctor) for proctor in self.proctors}

    def _availability(self, proctor: Proctor) -> Availability:
        free = self.offered(proctor)
        busy = [mark.exam for mark in self.attendance_by_person.get(proctor.id, ()) if mark.absent]
        busy += map(self._blocked_by, self.other_duties.get(proctor.id, ()))
        free = free.without(busy) if busy else free
        return free.before(proctor.left_on) if proctor.left_on else free

    def other_work_during(self, who: str, post: Post) -> OtherWork | None:
        """What is in the way of a shift that is still to come."""
        duties = () if self.has_begun(post.start) else self.other_duties.get(who, ())
        return next((w for w in duties if self._blocked_by(w).overlaps(post.window)), None)

    def _blocked_by(self, work: OtherWork) -> Window:
        """No exam may run then, as its proctors report early."""
        early = timedelta(minutes=self.settings.report_minutes)
        return Window(work.start, work.window.end + early)

    @kept_across_shifts
    def other_duties(self) -> Mapping[str, list[OtherWork]]:
        duties = defaultdict(list)
        for work in self.other_work:
            for who in filter(self.proctor.__contains__, work.people):
                duties[who].append(work)
        return dict(duties)

    @cached_property
    def attendance_by_person(self) -> Mapping[str, list[Attendance]]:
        """Each person's records, earliest first."""
        marks = defaultdict(list)
        for mark in sorted(self.attendance, key=lambda m: (m.exam.start, m.post_id, m.absent)):
            marks[mark.payee.id].append(mark)
        return dict(marks)

    @cached_property
    def departed(self) -> Mapping[str, list[Payee]]:
        """By post: those who worked there, and have since been deleted."""
        departed: dict[str, list[Payee]] = defaultdict(list)
        for who in sorted(self.attendance_by_person.keys() - self.proctor.keys()):
            for mark in self.attendance_by_person[who]:
                if not mark.absent and (post := self.post.get(mark.post_id)):
                    departed[post.id] += [mark.payee] * (post.day == mark.day)
        return dict(departed)

    def may_hold(self, proctor: Proctor, post: Post) -> bool:
        return self.availability(proctor).covers(post.window) and suits(proctor, post)

    @kept_until_an_absence
    def open_periods(self) -> Mapping[str, list[datetime]]:
        """For each proctor, the periods with a post that they may hold."""
        shortest_first = [sorted(posts, key=lambda p: p.minutes) for posts in self.periods.values()]
        return {
            proctor.id: [
                posts[0].start
                for posts in shortest_first
                if self.availability(proctor).covers(posts[0].window)
                and any(self.may_hold(proctor, post) for post in posts)
            ]
            for proctor in self.proctors
        }

    @cached_property
    def duties(self) -> Mapping[str, list[Post]]:
        """Each proctor's posts, earliest first."""
        duties: dict[str, list[Post]] = {proctor.id: [] for proctor in self.proctors}
        for post in self.posts:
            for shift in self.staff[post.id]:
                duties[shift.proctor_id].append(post)
        return duties

    @cached_property
    def staff(self) -> Mapping[str, list[Shift]]:
        """Each post's shifts, in the order of the proctors."""
        order = {proctor.id: index for index, proctor in enumerate(self.proctors)}
        staff: dict[str, list[Shift]] = {post.id: [] for post in self.posts}
        for shift in sorted(self.shifts, key=lambda shift: order[shift.proctor_id]):
            staff[shift.post_id].append(shift)
        return staff

    def shift(self, proctor_id: str, post_id: str) -> Shift | None:
        return next((s for s in self.staff.get(post_id, ()) if s.proctor_id == proctor_id), None)

    @property
    def locks(self) -> frozenset[Shift]:
        return frozenset(shift for shift in self.shifts if shift.locked)

    @property
    def seats(self) -> int:
        return sum(post.seats for post in self.posts)

    def taken_at(self, post: Post) -> int:
        return len(self.staff[post.id]) + len(self.departed.get(post.id, ()))

    def open_at(self, post: Post) -> int:
        seats = post.seats - len(self.staff[post.id])
        return max(0, seats - len(self.departed.get(post.id, ()))) if seats > 0 else 0

    def proctors_at(self, post: Post) -> list[Proctor]:
        return [self.proctor[shift.proctor_id] for shift in self.staff[post.id]]

    @cached_property
    def open_seats(self) -> int:
        return sum(map(self.open_at, self.posts))


_ORDERS: dict[str, Callable[[Any], Any]] = {
    "proctors": proctor_order,
    "posts": post_order,
    "rooms": lambda room: room.key,
    "post_rules": str,
    "sources": lambda source: source.id,
    "other_work": lambda work: (work.start, work.id),
    "sums": lambda each: (each.day, each.id),
}
