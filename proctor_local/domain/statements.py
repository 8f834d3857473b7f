"""What a person said about when they are free, in the form in which they said it.

Clock hours mean the same whatever the timetable. A slot such as "the afternoon of the 12th" does
not, so it is stored as a slot, and `exam_days` works out its window from the present exams.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime, time

from proctor_local.domain.availability import NEVER, Availability, Offer, Window


@dataclass(frozen=True, kw_only=True)
class DaySlot:
    """A part of a day, the period that starts at some time, or some hours of each week."""

    day: date
    part: str = ""
    """The value of a `DayPart`, or "" if the slot is given only by `start` and `end`."""
    start: time | None = None
    """With neither `part` nor `end`, the start of a period. With `part`, a limit to that part."""
    end: time | None = None
    weekly: bool = False
    """Whether the slot holds for every day with the same weekday as `day`."""
    painted_at: datetime | None = None
    """The period whose cell the office painted, or None if the slot comes from a file."""


@dataclass(frozen=True, kw_only=True)
class StatedTimes:
    """A set of times: `hours` and `slots`, less `busy` and `busy_slots`."""

    hours: Availability = NEVER
    slots: tuple[DaySlot, ...] = ()
    busy: Availability = NEVER
    """Hours that were ruled out, as by a sick call. No slot reaches into them."""
    busy_slots: tuple[DaySlot, ...] = ()
    own_days: tuple[date, ...] = ()
    """The days that have an answer of their own, on which weekly slots don't hold."""

    @property
    def has_slots(self) -> bool:
        """Whether the times depend on the timetable."""
        return bool(self.slots or self.busy_slots)

    @property
    def _is_weekly(self) -> bool:
        return any(slot.weekly for slot in self.slots + self.busy_slots)

    def with_hours(self, free: Availability, about: Availability) -> "StatedTimes":
        """These times with `free` as the last word on the hours in `about`."""
        free = free.within(about)

        def is_overruled(slot: DaySlot) -> bool:
            return slot.start is not None and about.contains(datetime.combine(slot.day, slot.start))

        return replace(
            self,
            hours=self.hours.without(about.windows).plus(free.windows),
            busy=self.busy.plus(about.windows).without(free.windows),
            slots=tuple(
                slot
                for slot in self.slots
                if not (slot.painted_at and about.contains(slot.painted_at))
            ),
            busy_slots=tuple(
                slot for slot in self.busy_slots if slot.weekly or not is_overruled(slot)
            ),
        )

    def with_slots(self, slots: Iterable[DaySlot], cleared: Iterable[Window]) -> "StatedTimes":
        """These times with more slots, and with the `cleared` hours no longer ruled out."""
        return replace(self, slots=_joined(self.slots, slots), busy=self.busy.without(cleared))

    def replaced_by(
        self, new: "StatedTimes", about: Availability, weekdays: Collection[int]
    ) -> "StatedTimes":
        """These times, with `new` in place of what they said `about` some days.

        `new` also replaces the weekly slots of the `weekdays`, where 0 is Monday.
        """

        def is_about(day: date) -> bool:
            return about.contains(datetime.combine(day, time(12)))

        def kept(slots: Iterable[DaySlot]) -> list[DaySlot]:
            weekly = [s for s in slots if s.weekly and s.day.weekday() not in weekdays]
            return weekly + [s for s in slots if not s.weekly and not is_about(s.day)]

        own_days = {day for day in self.own_days if not is_about(day)}
        result = StatedTimes(
            hours=self.hours.without(about.windows).plus(new.hours.windows),
            slots=_joined(kept(self.slots), new.slots),
            busy=self.busy.without(about.windows).plus(new.busy.windows),
            busy_slots=_joined(kept(self.busy_slots), new.busy_slots),
        )
        if not result._is_weekly:
            return result
        return replace(result, own_days=tuple(sorted(own_days.union(new.own_days))))

    def with_entries_of(self, earlier: "StatedTimes", by_hand: Availability) -> "StatedTimes":
        """These times, with what the office had entered `by_hand` put back as `earlier` has it."""
        entered = earlier.hours.plus(earlier.busy.windows).within(by_hand)
        restored = self.with_hours(earlier.hours.without(earlier.busy.windows), entered)
        return restored.with_slots((slot for slot in earlier.slots if slot.painted_at), ())

    def either(self, other: "StatedTimes", free: Availability) -> "StatedTimes":
        """The times that are in these or in `other`. `free` is what either of the two offers."""
        own_days = [set(times.own_days) for times in (self, other) if times._is_weekly]
        return StatedTimes(
            hours=self.hours.plus(other.hours.windows),
            slots=_joined(self.slots, other.slots),
            busy=self.busy.plus(other.busy.windows).without(free.windows),
            busy_slots=_joined(self.busy_slots, other.busy_slots),
            own_days=tuple(sorted(set.intersection(*own_days))) if own_days else (),
        )


def _joined(first: Iterable[DaySlot], second: Iterable[DaySlot]) -> tuple[DaySlot, ...]:
    """The slots of both, once each, in an order that doesn't depend on the order given."""
    return tuple(sorted({*first, *second}, key=repr))


@dataclass(frozen=True)
class Statements:
    """All that one person has said about when they are free."""

    free: StatedTimes
    """When the person can work, if only "if needed"."""
    plain_yes: StatedTimes
    """When the person can work, and didn't say "only if needed"."""

    @classmethod
    def of_hours(cls, offer: Offer, by_hand: Availability = NEVER) -> "Statements":
        """An offer as clock hours, of which those `by_hand` were entered by the office."""

        def stated(hours: Availability) -> StatedTimes:
            return StatedTimes(hours=hours, busy=by_hand.without(hours.windows))

        return cls(stated(offer.free), stated(offer.plain_yes))

    @property
    def has_slots(self) -> bool:
        """Whether what the statements mean depends on the timetable."""
        return self.free.has_slots or self.plain_yes.has_slots

    def with_hours(self, offer: Offer, about: Availability) -> "Statements":
        """These statements with `offer` as the last word on the hours in `about`."""
        return Statements(
            self.free.with_hours(offer.free, about),
            self.plain_yes.with_hours(offer.plain_yes, about),
        )


@dataclass(frozen=True)
class KeptStatements:
    """A proctor's statements, with the windows that were taken from them at the last answer."""

    free: StatedTimes
    plain_yes: StatedTimes | None
    """None if it is the same as `free`, as it is for most people."""
    windows: Offer

    @classmethod
    def of(cls, statements: Statements, windows: Offer) -> "KeptStatements":
        """The form in which these statements are stored."""
        if statements.plain_yes == statements.free:
            return cls(statements.free, None, windows)
        return cls(statements.free, statements.plain_yes, windows)

    @property
    def statements(self) -> Statements:
        """The statements that are kept."""
        return Statements(self.free, self.plain_yes or self.free)
