"""The main figures of a schedule in the office's words, for comparing schedules."""

from typing import NamedTuple

from proctor_local.domain.pay.lines import total_of
from proctor_local.domain.pay.periods import pay_periods
from proctor_local.domain.rules.checking import breaches
from proctor_local.domain.score import book
from proctor_local.domain.score.coverage import coverage
from proctor_local.domain.score.penalties import total_count
from proctor_local.domain.score.shapes import PenaltyRule
from proctor_local.domain.score.workload import fair_shares
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import money
from proctor_local.domain.wording.text import counted


class _SummaryLine(NamedTuple):
    label: str
    figure: str
    """The figure as text, or "" if there is nothing to say."""


def side_by_side(*terms: Term) -> list[tuple[str, ...]]:
    """A table that compares the terms' schedules. Each row is a label, then a figure for each term.

    A term with nothing to say in a row gets a dash. A row in which no term has a figure is dropped.
    """
    summaries = [_summary(term) for term in terms]
    rows = []
    for lines in zip(*summaries, strict=True):
        if any(line.figure for line in lines):
            cells = [line.figure or "–" for line in lines]
            rows.append((lines[0].label, *cells))
    return rows


def _summary(term: Term) -> list[_SummaryLine]:
    """The figures of one schedule. Every term has the same labels, in the same order."""
    filled = term.seats - term.open_seats
    broken = sum(1 for _ in breaches(term))
    return [
        _SummaryLine("Rooms with no proctor", _empty_rooms(term)),
        _SummaryLine("Seats filled", f"{filled:,} of {term.seats:,}"),
        *_part_timers_summary(term),
        _SummaryLine(book.IF_NEEDED.label, _shifts_if_needed(term)),
        _SummaryLine("Rules broken", f"{broken:,}" if broken else ""),
        _SummaryLine("Cost", _cost(term)),
    ]


def _part_timers_summary(term: Term) -> list[_SummaryLine]:
    """The lines about the part-timers' work, whose figures are blank if none of them works."""
    shift_counts = []
    distances_from_share = []
    for proctor_id, share in fair_shares(term).items():
        duties = term.duties[proctor_id]
        if not share and not duties:
            continue  # Someone who can't work at all would only drag the range down to 0.
        shift_counts.append(len(duties))
        distances_from_share.append(abs(len(duties) - share))

    least = min(shift_counts, default=0)
    most = max(shift_counts, default=0)
    shifts_each = f"{least} to {most}" if least < most else f"{most}"
    furthest = round(max(distances_from_share, default=0))
    lines = [
        _SummaryLine("Shifts for each part-timer", shifts_each),
        _SummaryLine("Furthest that anyone is from a fair share", counted(furthest, "shift")),
        _SummaryLine("Trips: days on which a part-timer comes in", _total(term, book.TRIPS)),
        _SummaryLine("Split days: a morning and an evening", _total(term, book.SPLIT_SHIFTS)),
        _SummaryLine("Late nights before a morning", _total(term, book.EVENING_MORNINGS)),
    ]
    if most == 0:
        return [_SummaryLine(line.label, "") for line in lines]
    return lines


def _total(term: Term, penalty: PenaltyRule) -> str:
    return f"{total_count(term, penalty):,}"


def _empty_rooms(term: Term) -> str:
    """The number of rooms with no proctor, or "" if there is none or there is no schedule yet."""
    empty_rooms = coverage(term).empty_rooms
    return f"{empty_rooms:,}" if empty_rooms and term.shifts != term.locks else ""


def _shifts_if_needed(term: Term) -> str:
    """The number of shifts in times offered only if needed; "" if nobody gave that answer."""
    if not term.shifts or not book.IF_NEEDED.in_use(term):
        return ""
    return _total(term, book.IF_NEEDED)


def _cost(term: Term) -> str:
    """The pay for the whole term, or "" if there is no shift, a rate is missing or the pay is 0."""
    if not term.shifts:
        return ""
    cost = total_of(line for pay_period in pay_periods(term) for line in pay_period.lines)
    return money(cost) if cost else ""
