"""A pay period's lines and shifts, divided into a timesheet for each person."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from proctor_local.domain.pay.periods import PayPeriod
from proctor_local.domain.records import PaidShift, Payee, PayLine
from proctor_local.domain.term import Term


class Timesheet(NamedTuple):
    """What one person worked and is paid in one pay period."""

    payee: Payee
    pay_period: PayPeriod
    shifts: Sequence[PaidShift]
    lines: Sequence[PayLine]


def lines_by_payee(pay_period: PayPeriod) -> list[list[PayLine]]:
    """A pay period's pay lines, in a list for each person as HR was given them."""
    by_payee = defaultdict(list)
    for line in pay_period.lines:
        by_payee[line.payee.id, line.payee.staff_id].append(line)
    return list(by_payee.values())


def timesheets_of(term: Term, pay_period: PayPeriod) -> list[Timesheet]:
    """A timesheet for each list of `lines_by_payee`, in the same order."""
    shifts_by_id = defaultdict(list)
    for shift in pay_period.shifts:
        # A pay period also holds the earlier shifts that its adjustments are about.
        if shift.period == pay_period.first:
            shifts_by_id[shift.payee_id].append(shift)
    all_lines = lines_by_payee(pay_period)
    lines_by_id = defaultdict(list)
    for lines in all_lines:
        lines_by_id[lines[0].payee.id].append(lines)
    shifts_of: dict[Payee, list[PaidShift]] = {}
    for who, own_lines in lines_by_id.items():
        shifts_of |= _deal_shifts(term, own_lines, shifts_by_id[who])
    return [
        Timesheet(lines[0].payee, pay_period, shifts_of[lines[0].payee], lines)
        for lines in all_lines
    ]


def _deal_shifts(
    term: Term, line_lists: Iterable[Sequence[PayLine]], shifts: list[PaidShift]
) -> dict[Payee, list[PaidShift]]:
    """The shifts that are stored under one id, by the payee whose lines paid for them.

    An id has several payees where a merge in format 2 of the data file gave two records' lines and
    shifts the same id. The shifts were stored record by record, in order of the ids of that time.
    """
    *earlier, last = sorted(line_lists, key=lambda lines: _id_when_paid(term, lines[0].payee))
    dealt = {}
    for lines in earlier:
        count = sum(line.shifts for line in lines if not line.adjusts)
        dealt[lines[0].payee] = shifts[:count]
        shifts = shifts[count:]
    return dealt | {last[0].payee: shifts}


def _id_when_paid(term: Term, payee: Payee) -> str:
    if kept := term.proctor.get(payee.id):
        for record_id, (staff_id, name) in zip(kept.other_records, kept.other_names, strict=False):
            if (staff_id, name) == (payee.staff_id, payee.name):
                return record_id
    return payee.id
