from decimal import Decimal

from proctor_local.domain.edits.twins import merge_proctors
from proctor_local.domain.outlook.merge_preview import preview_merge
from proctor_local.domain.work.recording import record_begun_shifts
from tests.builders import RATES, at, post, proctor, term

ANN = proctor("Ann")
ANNE = proctor("Anne", refused=("Gym",))


def test_the_limits_of_the_other_proctor_may_break_a_rule():
    before = term([ANN, ANNE], [post("a", at(0, 9))], "Ann:a")
    preview = preview_merge(before, merge_proctors(before, ANN, ANNE))
    assert [breach.post.id for breach in preview.new_breaches] == ["a"]
    assert preview.pay_difference == 0


def test_hours_that_both_worked_are_paid_once():
    posts = [post("a", at(0, 9)), post("b", at(0, 9), building="Hall")]
    before = record_begun_shifts(term([ANN, ANNE], posts, "Ann:a Anne:b", rates=RATES).at(at(1, 9)))
    preview = preview_merge(before, merge_proctors(before, ANN, ANNE))
    assert preview.pay_difference == Decimal("-60.20")
