"""One person's work, cut into pieces that each have one hourly rate.

Each shift or item of other work is a stint. Stints that overlap are taken together, as a group.
Their time is cut into stretches wherever a stint or a premium (extra pay, as for an evening) begins
or ends, and each stretch is paid to one of the stints. Then a stint or a day that falls short of
its minimum is topped up, which means that the missing minutes are paid too.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache
from itertools import combinations, pairwise
from typing import NamedTuple

from proctor_local.domain.availability import NIGHT_ENDS, Window
from proctor_local.domain.in_force import RulesInForce
from proctor_local.domain.pay.tariff import Tariff
from proctor_local.domain.pay_rules import PayRule, RuleKind
from proctor_local.domain.records import Attendance, Rate

_MINUTE = timedelta(minutes=1)
_DAY = timedelta(days=1)
# Sharing out an overlap tries every subset of its shifts that have a minimum, so each further
# shift doubles the work. Only the first shifts, up to this many, are put into subsets.
_MOST_SHIFTS_TRIED = 6


class Stint(NamedTuple):
    """One shift or item of other work, with the time, rate and rules that it is paid by."""

    attendance: Attendance
    window: Window
    """The time that counts as worked."""
    rate: Rate | None
    """None if no rate is set for this work."""
    rules: RulesInForce
    least_minutes: int
    """The fewest minutes that are paid for it."""

    @property
    def hourly_or_zero(self) -> Decimal:
        return self.rate.hourly if self.rate else Decimal(0)


class Piece(NamedTuple):
    """Those minutes of a stint that are paid at one hourly rate, for one reason."""

    stint: Stint
    minutes: int
    rule: PayRule | None = None
    """The premium or minimum behind the piece.

    None for time at the plain rate, and for a top-up to the minimum in the settings.
    """
    worked: bool = True
    """False for a top-up to a minimum."""

    @property
    def hourly(self) -> Decimal | None:
        """The stint's rate with any premium on it, unrounded. None if the stint has no rate."""
        if self.stint.rate is None:
            return None
        if self.rule and self.rule.percent:
            return self.stint.rate.hourly * (100 + self.rule.percent) / 100
        return self.stint.rate.hourly

    @property
    def weight(self) -> Decimal:
        """Minutes times hourly rate: a measure of the piece's pay, for comparing and sharing."""
        return self.minutes * (self.hourly or Decimal(0))


class _Stretch(NamedTuple):
    """Consecutive minutes in which the same stints were under way, and with the same premium."""

    minutes: int
    premium: PayRule | None
    under_way: list[int]
    """The indexes of those stints in their group of overlapping stints."""


def price_work(attendances: Iterable[Attendance], tariff: Tariff) -> list[Piece]:
    """The pieces that one person is paid for this work. An absence has none.

    Every shift that was worked has a piece, even if all its minutes were paid to another shift.
    Overtime is right only if `attendances` has all the person's work since the start of the week.
    """
    stints = [_stint_of(attendance, tariff) for attendance in attendances if not attendance.absent]
    stints.sort(key=_stint_order)
    worked_by_week: Counter[date] = Counter()
    pieces: list[Piece] = []
    for group in _overlapping_groups(stints):
        stretches = list(_cut_into_stretches(group, worked_by_week, tariff))
        pieces += _best_paid_pieces(group, stretches)
    if tariff.rules:  # A shortcut: with no rules, no day has a minimum.
        pieces += _day_top_ups(pieces)
    return pieces


def _stint_order(stint: Stint) -> tuple[object, ...]:
    """A sort key: by time, then the better paid first. No id takes part, as ids are random."""
    work = stint.attendance
    return stint.window, -stint.hourly_or_zero, work.other_work, work.role, work.place, work.exam


def _stint_of(attendance: Attendance, tariff: Tariff) -> Stint:
    rules = tariff.rules_on(attendance.day)
    if attendance.other_work:
        least_minutes = 0
    elif rule := rules.find(RuleKind.SHIFT_MINIMUM):
        least_minutes = rule.minutes
    else:
        least_minutes = tariff.min_paid_minutes
    window = tariff.worked_window(attendance)
    return Stint(attendance, window, tariff.rates.of(attendance), rules, least_minutes)


def _overlapping_groups(stints: Iterable[Stint]) -> list[list[Stint]]:
    """The stints, given in order of start, in groups that overlap. Most groups have one stint."""
    groups: list[list[Stint]] = []
    busy_until = datetime.min
    for stint in stints:
        if stint.window.start >= busy_until:
            groups.append([])
        groups[-1].append(stint)
        busy_until = max(busy_until, stint.window.end)
    return groups


def _cut_into_stretches(
    group: Sequence[Stint], worked_by_week: Counter[date], tariff: Tariff
) -> Iterator[_Stretch]:
    """The time of a group of stints, each stretch with the highest premium that it earns.

    `worked_by_week` has the minutes worked so far in each week. The group's are added to it.
    """
    starts_and_ends = sorted({moment for stint in group for moment in stint.window})
    for start, end in pairwise(starts_and_ends):
        under_way = [
            index
            for index, stint in enumerate(group)
            if stint.window.start <= start < stint.window.end
        ]
        rules = group[under_way[0]].rules
        while start < end:
            week = tariff.week_of(start.date())
            worked = worked_by_week[week]
            until = min(end, _next_change_of_premium(start, worked, rules))
            minutes = (until - start) // _MINUTE
            yield _Stretch(minutes, rules.highest_premium(start, worked), under_way)
            worked_by_week[week] += minutes
            start = until


def _next_change_of_premium(
    moment: datetime, worked_that_week: int, rules: RulesInForce
) -> datetime:
    """When the premium may next change if work continues: at a time of day, or with overtime."""
    change = _next_change_by_the_clock(moment, rules)
    for rule in rules.premiums:
        # Of the premiums, only overtime uses `minutes`.
        minutes_to_overtime = rule.minutes - worked_that_week
        if minutes_to_overtime > 0:
            change = min(change, moment + minutes_to_overtime * _MINUTE)
    return change


@lru_cache(maxsize=1024)
def _next_change_by_the_clock(moment: datetime, rules: RulesInForce) -> datetime:
    """The next time of day at which a premium may begin or end, and at the latest midnight."""
    midnight = datetime.combine(moment + _DAY, time())
    if not rules.premiums:
        return midnight
    # Only the evening premium uses `after`. The others' default just adds a harmless cut.
    times = {NIGHT_ENDS, *(rule.after for rule in rules.premiums)}
    later_today = [datetime.combine(moment, at) for at in times if at > moment.time()]
    return min(later_today, default=midnight)


def _best_paid_pieces(group: Sequence[Stint], stretches: Sequence[_Stretch]) -> list[Piece]:
    """The pieces of a group of stints, with shared minutes paid once, in the way that pays most.

    No fixed order would do: an overrun could then take minutes from a better paid shift, or
    from one that is past its minimum, and so longer work would pay less.
    """
    if len(group) == 1:
        return _share_out(group, stretches, topped_up=())
    with_minimum = [index for index, stint in enumerate(group) if stint.least_minutes]
    guesses = _subsets(with_minimum[:_MOST_SHIFTS_TRIED])
    ways = (_share_out(group, stretches, topped_up) for topped_up in guesses)
    return max(ways, key=lambda pieces: sum(piece.weight for piece in pieces))


def _subsets(indexes: Sequence[int]) -> Iterator[tuple[int, ...]]:
    for size in range(len(indexes) + 1):
        yield from combinations(indexes, size)


def _share_out(
    group: Sequence[Stint], stretches: Sequence[_Stretch], topped_up: Sequence[int]
) -> list[Piece]:
    """The pieces when each stretch goes to the stint that gains most from it.

    `topped_up` is a guess at which stints will fall short of their minimum, by index in `group`.
    """
    shares: list[dict[PayRule | None, int]] = [{} for _ in group]
    for stretch in stretches:
        share = shares[_stint_that_gains_most(group, stretch, topped_up)]
        share[stretch.premium] = share.get(stretch.premium, 0) + stretch.minutes
    pieces = []
    for stint, share in zip(group, shares, strict=True):
        pieces += _pieces_of(stint, share)
    return pieces


def _stint_that_gains_most(
    group: Sequence[Stint], stretch: _Stretch, topped_up: Sequence[int]
) -> int:
    """The index in the group of the stint whose pay would rise most with this stretch."""
    if len(stretch.under_way) == 1:
        return stretch.under_way[0]
    premium_percent = stretch.premium.percent if stretch.premium else 0

    def gain(index: int) -> Decimal:
        # In a stint that is topped up, a worked minute only replaces a minute of top-up.
        plain_percent = 0 if index in topped_up else 100
        return group[index].hourly_or_zero * (premium_percent + plain_percent)

    return max(stretch.under_way, key=gain)


def _pieces_of(stint: Stint, minutes_by_premium: dict[PayRule | None, int]) -> list[Piece]:
    """A piece for each premium, where None is the plain rate, and any top-up to the minimum."""
    pieces = [Piece(stint, minutes, premium) for premium, minutes in minutes_by_premium.items()]
    if not pieces:
        pieces.append(Piece(stint, minutes=0))
    short_by = stint.least_minutes - sum(minutes_by_premium.values())
    if short_by > 0:
        rule = stint.rules.find(RuleKind.SHIFT_MINIMUM)
        pieces.append(Piece(stint, short_by, rule, worked=False))
    return pieces


def _day_top_ups(pieces: Sequence[Piece]) -> list[Piece]:
    """For each day that is paid less than the minimum for a day, a top-up on its first stint."""
    first_stints: dict[date, Stint] = {}
    paid_minutes: Counter[date] = Counter()
    for piece in pieces:
        day = piece.stint.attendance.day
        first_stints.setdefault(day, piece.stint)
        paid_minutes[day] += piece.minutes
    top_ups = []
    for day, stint in first_stints.items():
        rule = stint.rules.find(RuleKind.DAY_MINIMUM)
        if rule and paid_minutes[day] < rule.minutes:
            top_ups.append(Piece(stint, rule.minutes - paid_minutes[day], rule, worked=False))
    return top_ups
