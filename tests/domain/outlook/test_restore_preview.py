from decimal import Decimal

from proctor_local.domain.outlook.restore_preview import preview_restore
from proctor_local.domain.pay.periods import close_pay_period
from proctor_local.domain.work.recording import record_begun_shifts
from tests.builders import RATES, at, post, proctor, term

PLANNED = term([proctor("Ann")], [post("a", at(0, 9))], "Ann:a", rates=RATES)
WORKED = record_begun_shifts(PLANNED.at(at(8, 9)))
CLOSED = close_pay_period(WORKED, at(0, 0).date(), at(8, 9))


def test_an_older_plan_of_the_same_shifts_changes_nothing():
    preview = preview_restore([WORKED], [PLANNED])
    assert not preview.reopens_pay
    assert preview.pay_changes == {"April": []}


def test_a_backup_that_lacks_a_worked_shift_takes_its_pay_away():
    [change] = preview_restore([WORKED], [PLANNED.with_shifts([])]).pay_changes["April"]
    assert change.difference == Decimal("-60.20")


def test_a_backup_reopens_the_closed_pay_periods_that_it_lacks():
    assert preview_restore([CLOSED], [WORKED]).reopens_pay
    assert preview_restore([CLOSED], []).reopens_pay
    assert not preview_restore([CLOSED], [CLOSED]).reopens_pay
