"""The breakdowns of a term's cost."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from proctor_local.domain.pay.cost import BREAKDOWNS, cost_breakdown
from proctor_local.domain.pay.periods import close_pay_period, pay_periods
from proctor_local.domain.posts import Exam, Role
from proctor_local.domain.records import PayKind, Rate
from proctor_local.domain.work.register import register
from proctor_local.reports.catalogue import REPORTS
from tests.builders import RATES, at, post, proctor, term
from tests.domain.pay.random_terms import ANN, SEEDS, random_pay_term, total_pay, with_overrun


def test_the_rows_for_hr_and_every_breakdown_sum_to_the_payroll():
    for seed in SEEDS[:40]:
        made = random_pay_term(seed, overlapping=seed % 2)
        made = close_pay_period(made, pay_periods(made)[0].first, at(40, 0))
        made = with_overrun(made, register(made)[0], 1)
        _, *rows = REPORTS["timesheets"].report(made).sheets["Timesheets"]
        assert sum(row[-1] or 0 for row in rows) == total_pay(made)
        for by in BREAKDOWNS:
            assert sum(amount for _, amount in cost_breakdown(made, by)) == total_pay(made)


def test_a_shared_rooms_cost_is_divided_by_students():
    exams = (Exam("A", 150, 30, department="Law"), Exam("B", 150, 10, department="Art"))
    posts = [post("a", at(0, 9), 150, exams=exams), post("h", at(0, 9), 150, role=Role.FLOAT)]
    rates = (Rate(PayKind.REGULAR, date.min, Decimal(20)),)
    made = term([ANN, proctor("Bob")], posts, "Ann:a Bob:h", rates=rates)
    assert cost_breakdown(made, "department") == [("Law", 90), ("Art", 30)]


def test_an_exam_with_no_count_costs_as_much_as_the_rooms_average_exam():
    exams = (
        Exam("Law", 90, 30, department="Law"),
        Exam("Art", 90, 10, department="Art"),
        Exam("Music", 90, None, department="Music"),
    )
    rates = (replace(RATES[0], hourly=Decimal(30)),)
    staffed = term([proctor("Ann")], [post("a", at(0, 9), 90, exams=exams)], "Ann:a", rates=rates)
    assert cost_breakdown(staffed, "department") == [("Law", 30), ("Music", 20), ("Art", 10)]


@pytest.mark.parametrize("course", ["law1", "BUS 2", "LAW 1/BUS 2"])
def test_a_special_arrangement_is_costed_to_its_courses_department(course):
    main = post("main", at(0, 9), exams=(Exam("LAW 1/BUS 2", 180, 30, department="Law"),))
    apart = post("sae", at(1, 9), 150, role=Role.SAE, exams=(Exam(course, 150, 1),))
    rates = (Rate(PayKind.SAE, date.min, Decimal(20)),)
    staffed = term([ANN], [main, apart], "Ann:sae", rates=rates)
    assert cost_breakdown(staffed, "department") == [("Law", 60)]
