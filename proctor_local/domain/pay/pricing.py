"""One person's work, cut into pieces that each have one rate."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache
from itertools import chain, combinations, pairwise
from typing import NamedTuple

from proctor_local.domain.availability import NIGHT_ENDS, Window
from proctor_local.domain.pay.in_force import InForce
from proctor_local.domain.pay.rates import RateCard
from proctor_local.domain.pay_rules import PayRule, RuleKind
from proctor_local.domain.records import Attendance, Rate
from proctor_local.domain.report_time import ReportTime

_MINUTE, _DAY = timedelta(minutes=1), timedelta(days=1)
# Sharing out an overlap tries every set of the shifts in it that have a minimum.
_MOST_TRIED = 6


class Tariff:
    """All that pay depends on besides the work: the office's now, or a closed period's own."""

    def __init__(
        self,
        card: RateCard,
        rules: Sequence[PayRule],
        report_time: ReportTime,
        plain_minimum: int,
        week_starts: int,
    ) -> None:
        """The `plain_minimum` of a shift has no line of its own. A rule's minimum replaces it."""
        self.card, self.rules, self.report_time = card, rules, report_time
        self.plain_minimum, self.week_starts = plain_minimum, week_starts
        self._in_force: dict[date, InForce] = {}

    def on(self, day: date) -> InForce:
        if day not in self._in_force:
            self._in_force[day] = InForce(self.rules, day)
        return self._in_force[day]

    def week_of(self, day: date) -> date:
        return day - (day.weekday() - self.week_starts) % 7 * _DAY

    def window(self, entry: Attendance) -> Window:
        """The time that counts as worked."""
        if entry.actual or entry.other_work:
            return entry.actual or entry.exam
        start = entry.report or self.report_time.before(entry.exam.start)
        after = self.on(entry.day).rule(RuleKind.TIME_AFTER, entry.role)
        return Window(start, entry.exam.end + after.minutes * _MINUTE if after else entry.exam.end)


class Stint(NamedTuple):
    """A shift, with what it is paid by."""

    entry: Attendance
    window: Window
    rate: Rate | None
    rules: InForce
    minimum: int

    @property
    def hourly(self) -> Decimal:
        return self.rate.hourly if self.rate else Decimal(0)


class Piece(NamedTuple):
    stint: Stint
    minutes: int
    rule: PayRule | None = None
    """The premium or minimum that made it."""
    worked: bool = True

    @property
    def hourly(self) -> Decimal | None:
        if self.stint.rate is None or not (self.rule and self.rule.percent):
            return self.stint.rate.hourly if self.stint.rate else None
        return self.stint.rate.hourly * (100 + self.rule.percent) / 100


class _Stretch(NamedTuple):
    """Minutes that are alike in who was working, and in their premium."""

    minutes: int
    premium: PayRule | None
    stints: list[int]


def price_work(entries: Iterable[Attendance], tariff: Tariff) -> list[Piece]:
    """Every shift that was worked has a piece, if only of no minutes."""
    stints = sorted(
        (_stint(entry, tariff) for entry in entries if not entry.absent),
        key=lambda stint: (stint.window, stint.entry.post_id),
    )
    worked: Counter[date] = Counter()
    pieces: list[Piece] = []
    for run in _overlapping_runs(stints):
        pieces += _shared_out(run, list(_stretches(run, worked, tariff)))
    return [*pieces, *_day_top_ups(pieces)] if tariff.rules else pieces


def _stint(entry: Attendance, tariff: Tariff) -> Stint:
    rules = tariff.on(entry.day)
    rule = rules.rule(RuleKind.SHIFT_MINIMUM)
    minimum = 0 if entry.other_work else rule.minutes if rule else tariff.plain_minimum
    return Stint(entry, tariff.window(entry), tariff.card.of(entry), rules, minimum)


def _overlapping_runs(stints: Iterable[Stint]) -> list[list[Stint]]:
    runs: list[list[Stint]] = []
    until = datetime.min
    for stint in stints:
        if stint.window.start >= until:
            runs.append([])
        runs[-1].append(stint)
        until = max(until, stint.window.end)
    return runs


def _stretches(run: Sequence[Stint], worked: Counter[date], tariff: Tariff) -> Iterator[_Stretch]:
    """Each minute gets only its highest premium. `worked` counts the minutes of each week."""
    for start, end in pairwise(sorted({moment for stint in run for moment in stint.window})):
        there = [n for n, s in enumerate(run) if s.window.start <= start < s.window.end]
        rules = run[there[0]].rules
        while start < end:
            week = tariff.week_of(start.date())
            until = min(end, _next_edge(start, rules))
            for rule in rules.premiums:
                if worked[week] < rule.minutes:
                    until = min(until, start + (rule.minutes - worked[week]) * _MINUTE)
            minutes = (until - start) // _MINUTE
            yield _Stretch(minutes, rules.premium(start, worked[week]), there)
            worked[week] += minutes
            start = until


@lru_cache(maxsize=1024)
def _next_edge(moment: datetime, rules: InForce) -> datetime:
    """When the day ends, or a premium may begin or end by the clock."""
    times = {NIGHT_ENDS, *(rule.after for rule in rules.premiums)} if rules.premiums else set()
    later = (datetime.combine(moment, at) for at in times if at > moment.time())
    return min(later, default=datetime.combine(moment + _DAY, time()))


def _shared_out(run: Sequence[Stint], stretches: Sequence[_Stretch]) -> list[Piece]:
    """Minutes that shifts share are paid once, in the way that pays most.

    No fixed order would do: an overrun could then take minutes from a better paid shift, or
    from one that is past its minimum, and so longer work would pay less.
    """
    if len(run) == 1:
        return _pieces(run, stretches, ())
    may_fall_short = [n for n, stint in enumerate(run) if stint.minimum][:_MOST_TRIED]
    sizes = range(len(may_fall_short) + 1)
    ways = chain.from_iterable(combinations(may_fall_short, size) for size in sizes)
    return max(
        (_pieces(run, stretches, topped_up) for topped_up in ways),
        key=lambda pieces: sum(piece.minutes * (piece.hourly or 0) for piece in pieces),
    )


def _pieces(
    run: Sequence[Stint], stretches: Sequence[_Stretch], topped_up: Sequence[int]
) -> list[Piece]:
    """A shift that is `topped_up` gains only the premium from a minute more."""
    own: list[dict[PayRule | None, int]] = [{} for _ in run]
    for minutes, premium, there in stretches:
        owner = there[0]
        if there[1:]:
            extra = premium.percent if premium else 0
            owner = max(there, key=lambda n: run[n].hourly * (extra + 100 * (n not in topped_up)))
        own[owner][premium] = own[owner].get(premium, 0) + minutes
    pieces = []
    for stint, minutes_by_rule in zip(run, own, strict=True):
        pieces += [Piece(stint, n, rule) for rule, n in (minutes_by_rule or {None: 0}).items()]
        if (short := stint.minimum - sum(minutes_by_rule.values())) > 0:
            pieces.append(Piece(stint, short, stint.rules.rule(RuleKind.SHIFT_MINIMUM), False))
    return pieces


def _day_top_ups(pieces: Sequence[Piece]) -> Iterator[Piece]:
    first: dict[date, Stint] = {}
    paid: Counter[date] = Counter()
    for piece in pieces:
        first.setdefault(piece.stint.entry.day, piece.stint)
        paid[piece.stint.entry.day] += piece.minutes
    for day, stint in first.items():
        if (rule := stint.rules.rule(RuleKind.DAY_MINIMUM)) and paid[day] < rule.minutes:
            yield Piece(stint, rule.minutes - paid[day], rule, False)
