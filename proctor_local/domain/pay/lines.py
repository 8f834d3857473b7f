"""One person's pay lines for one pay period, from their priced work. Each line is rounded once.

The work comes from `pricing` as pieces. A piece is those minutes of a stint (a shift or an item of
other work) that have one hourly rate. A stated sum is a fixed amount, which pays for no time.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from proctor_local.domain.extras import StatedSum
from proctor_local.domain.pay.pricing import Piece, Stint
from proctor_local.domain.pay_rules import DEFINITIONS, PayRule, RuleKind
from proctor_local.domain.posts import Role
from proctor_local.domain.records import Payee, PayKind, PayLine, Rate

CENT = Decimal("0.01")

# The values of `PayLine.made_by` that are no kind of rule. They are stored in closed pay periods.
EXAM_TIME = ""
OTHER_WORK = "other-work"
STATED_SUM = "sum"


class Earned(NamedTuple):
    """A pay line, and the pieces of work that it pays for. A stated sum has no pieces."""

    line: PayLine
    pieces: Sequence[Piece] = ()


class LineKey(NamedTuple):
    """What a pay line is for. A person's time with the same key in a pay period is one line."""

    made_by: str
    typed_name: str
    """The other work's name or the stated sum's reason, which the office typed.

    A rule's line has none here, so that rewording it can't make it another line.
    """
    kind: PayKind
    hourly: Decimal | None


def key_of_line(line: PayLine) -> LineKey:
    typed_name = line.name if line.made_by in (OTHER_WORK, STATED_SUM) else ""
    return LineKey(line.made_by, typed_name, line.kind, line.hourly)


def to_the_cent(amount: Decimal) -> Decimal:
    """The amount, rounded half up to two decimals."""
    return amount.quantize(CENT, ROUND_HALF_UP)


def total_of(lines: Iterable[PayLine]) -> Decimal | None:
    """The sum of the lines' amounts, or None if any line lacks its rate."""
    total = Decimal("0.00")
    for line in lines:
        if line.amount is None:
            return None
        total += line.amount
    return total


def earnings(payee: Payee, pieces: Sequence[Piece], sums: Iterable[StatedSum]) -> list[Earned]:
    """One person's lines for one pay period: their time, holiday pay on it, and stated sums."""
    for_time = list(_lines_for_time(payee, pieces))
    holiday_pay = _lines_of_holiday_pay(payee, for_time)
    stated_sums = [Earned(_line_of_stated_sum(payee, stated)) for stated in sums]
    return [*for_time, *holiday_pay, *stated_sums]


def _lines_for_time(payee: Payee, pieces: Sequence[Piece]) -> Iterator[Earned]:
    """A line for each kind of time and rate. A shift is counted on the line of its first piece."""
    pieces_by_line: dict[LineKey, list[Piece]] = defaultdict(list)
    shifts_by_line: dict[LineKey, int] = defaultdict(int)
    counted_stints = set()
    for piece in pieces:
        key = _key_of_piece(piece)
        pieces_by_line[key].append(piece)
        # By identity, as hashing a whole stint is slow.
        if id(piece.stint) not in counted_stints:
            counted_stints.add(id(piece.stint))
            shifts_by_line[key] += 1
    for key, own_pieces in pieces_by_line.items():
        minutes = sum(piece.minutes for piece in own_pieces)
        amount = None if key.hourly is None else to_the_cent(key.hourly * minutes / 60)
        line = PayLine(
            payee,
            key.kind,
            _without_needless_decimals(key.hourly),
            shifts_by_line[key],
            minutes,
            amount,
            made_by=key.made_by,
            name=_name_of_line(key),
            why=_explain_line(own_pieces),
        )
        yield Earned(line, own_pieces)


def _key_of_piece(piece: Piece) -> LineKey:
    """The key of the pay line that a piece of work goes on."""
    attendance = piece.stint.attendance
    kind = PayKind.of(attendance.role)
    hourly = piece.hourly
    if piece.rule is None:
        # Time at the plain rate, or a top-up to `Settings.min_paid_minutes`, which is no rule.
        made_by = OTHER_WORK if attendance.other_work else EXAM_TIME
        return LineKey(made_by, attendance.other_work, kind, hourly)
    # The minimums for a shift and for a day share one line.
    rule_kind = piece.rule.kind if piece.worked else RuleKind.SHIFT_MINIMUM
    # On a rule's line the role matters only to say which rate is missing.
    if hourly is not None:
        kind = PayKind.REGULAR
    return LineKey(rule_kind, "", kind, hourly)


def _name_of_line(key: LineKey) -> str:
    if key.made_by in (EXAM_TIME, OTHER_WORK):
        return key.typed_name
    return DEFINITIONS[RuleKind(key.made_by)].line


def _without_needless_decimals(hourly: Decimal | None) -> Decimal | None:
    """The same rate with two decimals, or with as many more as a premium has given it."""
    if not hourly:
        return hourly
    if to_the_cent(hourly) == hourly:
        return to_the_cent(hourly)
    return hourly.normalize()


def _explain_line(pieces: Sequence[Piece]) -> str:
    """In words, the rules that made these pieces, or else the rate of the first."""
    if pieces[0].rule is None:
        return _explain_rate(pieces[0].stint)
    distinct_rules = dict.fromkeys(piece.rule for piece in pieces)
    return "; ".join(map(str, distinct_rules))


def _explain_rate(stint: Stint) -> str:
    """For example, "The veteran head rate, with 15 min after each exam"."""
    attendance = stint.attendance
    if stint.rate is None:
        return "No rate is set"
    if attendance.hourly is not None:
        return "This work's own rate"
    words = _describe_rate(stint.rate, attendance.role)
    if not attendance.other_work:
        time_after = stint.rules.find(RuleKind.TIME_AFTER, attendance.role)
        if time_after and time_after.minutes:
            words += f", with {time_after}"
    return words


def _describe_rate(rate: Rate, role: Role) -> str:
    if rate.any_role:
        which = "hourly"
    elif rate.kind is PayKind.REGULAR:
        which = "regular"
    else:
        which = role.word
    if rate.person_id:
        return f"Their own {which} rate"
    if rate.proctor_class:
        return f"The {rate.proctor_class} {which} rate"
    return f"The {which} rate"


def _lines_of_holiday_pay(payee: Payee, for_time: Sequence[Earned]) -> Iterator[Earned]:
    """A line for each percentage of holiday pay that holds in the pay period.

    If the percentage changes within the pay period, the amount of each line for time is divided
    between the percentages in proportion to its minutes under each.
    """
    # Each of these is by percentage.
    rules: dict[Decimal, PayRule] = {}
    pay_for_time: dict[Decimal, Decimal] = defaultdict(Decimal)
    pieces_behind: dict[Decimal, list[Piece]] = defaultdict(list)
    for line, pieces in for_time:
        minutes_by_percent: dict[Decimal, int] = defaultdict(int)
        for piece in pieces:
            rule = piece.stint.rules.find(RuleKind.HOLIDAY_PAY)
            if rule and rule.percent:
                rules[rule.percent] = rule
                minutes_by_percent[rule.percent] += piece.minutes
                pieces_behind[rule.percent].append(piece)
        if line.amount and line.minutes:
            for percent, minutes in minutes_by_percent.items():
                pay_for_time[percent] += line.amount * minutes / line.minutes
    for percent, rule in rules.items():
        amount = to_the_cent(pay_for_time[percent] * percent / 100)
        line = _line_without_time(
            payee, amount, made_by=rule.kind, name=rule.definition.line, why=str(rule)
        )
        yield Earned(line, pieces_behind[percent])


def _line_of_stated_sum(payee: Payee, stated: StatedSum) -> PayLine:
    return _line_without_time(
        payee, stated.amount, made_by=STATED_SUM, name=stated.reason, why="A stated sum"
    )


def _line_without_time(
    payee: Payee, amount: Decimal, *, made_by: str, name: str, why: str
) -> PayLine:
    return PayLine(
        payee,
        PayKind.REGULAR,
        hourly=None,
        shifts=0,
        minutes=0,
        amount=amount,
        made_by=made_by,
        name=name,
        why=why,
    )
