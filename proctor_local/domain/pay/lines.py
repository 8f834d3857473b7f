"""From one person's pieces in a period to their pay lines, each rounded once."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from proctor_local.domain.extras import StatedSum
from proctor_local.domain.pay.pricing import Piece
from proctor_local.domain.pay_rules import DEFINITIONS, PayRule, RuleKind
from proctor_local.domain.records import Payee, PayKind, PayLine

CENT = Decimal("0.01")
OTHER_WORK, STATED_SUM = "other-work", "sum"


class Earned(NamedTuple):
    """A line, and the pieces that it pays for."""

    line: PayLine
    pieces: Sequence[Piece] = ()


def to_the_cent(amount: Decimal) -> Decimal:
    return amount.quantize(CENT, ROUND_HALF_UP)


def total_of(lines: Iterable[PayLine]) -> Decimal | None:
    """None, never a smaller sum, while a rate is missing."""
    amounts = [line.amount for line in lines]
    return None if None in amounts else sum(filter(None, amounts), Decimal("0.00"))


def earnings(payee: Payee, pieces: Sequence[Piece], sums: Iterable[StatedSum]) -> list[Earned]:
    timed = list(_for_time(payee, pieces))
    stated = (
        PayLine(
            *(payee, PayKind.REGULAR, None, 0, 0, each.amount),
            made_by=STATED_SUM,
            name=each.reason,
            why="A stated sum",
        )
        for each in sums
    )
    return [*timed, *_holiday_pay(payee, timed), *map(Earned, stated)]


def _for_time(payee: Payee, pieces: Sequence[Piece]) -> Iterator[Earned]:
    groups: dict[tuple[str, str, PayKind, Decimal | None], list[Piece]] = defaultdict(list)
    first_pieces = {id(piece.stint): id(piece) for piece in reversed(pieces)}
    for piece in pieces:
        entry, hourly = piece.stint.entry, piece.hourly
        kind = PayKind.of(entry.role)
        if piece.rule:
            # The role matters only to say which rate is missing, and the two minimums share a line.
            role = kind if hourly is None else PayKind.REGULAR
            rule_kind = piece.rule.kind if piece.worked else RuleKind.SHIFT_MINIMUM
            groups[rule_kind, DEFINITIONS[rule_kind].line, role, hourly].append(piece)
        else:
            groups[OTHER_WORK * bool(entry.other_work), entry.other_work, kind, hourly].append(
                piece
            )
    for (made_by, name, kind, hourly), group in groups.items():
        minutes = sum(piece.minutes for piece in group)
        line = PayLine(
            payee,
            kind,
            hourly and _plain(hourly),
            sum(first_pieces[id(piece.stint)] == id(piece) for piece in group),
            minutes,
            None if hourly is None else to_the_cent(hourly * minutes / 60),
            made_by=made_by,
            name=name,
            why=_why(group),
        )
        yield Earned(line, group)


def _plain(hourly: Decimal) -> Decimal:
    """A premium's rate isn't rounded, but has no more decimals than it needs."""
    return to_the_cent(hourly) if to_the_cent(hourly) == hourly else hourly.normalize()


def _why(group: Sequence[Piece]) -> str:
    entry, rate, rules = group[0].stint.entry, group[0].stint.rate, group[0].stint.rules
    if group[0].rule:
        return "; ".join(map(str, dict.fromkeys(piece.rule for piece in group)))
    if rate is None:
        return "No rate is set"
    if entry.hourly is not None:
        return "This work's own rate"
    role = "hourly" if rate.any_role else entry.role.word if rate.kind != "regular" else "regular"
    whose = "Their own" if rate.person_id else f"The {rate.proctor_class or ''}".strip()
    after = not entry.other_work and rules.rule(RuleKind.TIME_AFTER, entry.role)
    return f"{whose} {role} rate" + (f", with {after}" if after and after.minutes else "")


def _holiday_pay(payee: Payee, timed: Sequence[Earned]) -> Iterator[Earned]:
    """Where the percentage changes within the period, each line is shared by its minutes."""
    bases: dict[Decimal, Decimal] = defaultdict(Decimal)
    behind: dict[Decimal, list[Piece]] = defaultdict(list)
    rules: dict[Decimal, PayRule] = {}
    for line, pieces in timed:
        minutes: dict[Decimal, int] = defaultdict(int)
        for piece in pieces:
            if (rule := piece.stint.rules.rule(RuleKind.HOLIDAY_PAY)) and rule.percent:
                minutes[rule.percent] += piece.minutes
                behind[rule.percent].append(piece)
                rules[rule.percent] = rule
        for percent, share in minutes.items():
            bases[percent] += (line.amount or 0) * Decimal(share) / (line.minutes or 1)
    for percent, rule in rules.items():
        line = PayLine(
            *(payee, PayKind.REGULAR, None, 0, 0, to_the_cent(bases[percent] * percent / 100)),
            made_by=rule.kind,
            name=rule.definition.line,
            why=str(rule),
        )
        yield Earned(line, behind[percent])
