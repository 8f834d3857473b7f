from dataclasses import replace
from decimal import Decimal

from proctor_local.domain.availability import Window
from proctor_local.domain.extras import OtherWork
from proctor_local.domain.outlook.pay_advice import (
    Overpayment,
    day_after_closed_pay,
    first_day_of_work,
    kind_of_rate_to_set,
    overpayments_in,
)
from proctor_local.domain.pay.periods import PayPeriod, close_pay_period
from proctor_local.domain.records import Payee, PayKind, PayLine
from tests.builders import RATES, at, post, proctor, term

APRIL = term([proctor("Ann")], [post("a", at(0, 9))], "Ann:a", rates=RATES)


def test_the_first_kind_without_a_rate_is_suggested():
    assert kind_of_rate_to_set(APRIL) is PayKind.SAE
    assert kind_of_rate_to_set(term([], [])) is PayKind.REGULAR


def test_training_before_the_exams_is_the_first_day_of_work():
    training = OtherWork("Training", Window(at(-3, 9), at(-3, 12)))
    assert first_day_of_work(replace(APRIL, other_work=(training,))) == training.day


def test_new_rules_start_after_the_closed_pay():
    closed = close_pay_period(APRIL.at(at(8, 9)), at(0, 0).date(), at(8, 9))
    assert day_after_closed_pay(APRIL) is None
    assert day_after_closed_pay(closed) == at(7, 0).date()


def test_only_a_negative_total_is_an_overpayment():
    ann = Payee("Ann", "ANN", "Ann")
    bob = Payee("Bob", "BOB", "Bob")
    amounts = [(ann, 10), (ann, -30), (bob, 30), (bob, -30)]
    lines = tuple(
        PayLine(payee, PayKind.REGULAR, None, 0, 0, Decimal(amount)) for payee, amount in amounts
    )
    pay_period = PayPeriod(at(0, 0).date(), at(6, 0).date(), lines)
    assert overpayments_in(pay_period) == [Overpayment(ann, Decimal(-20))]
