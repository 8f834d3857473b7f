"""What an import, a merge or a restore would do."""

from dataclasses import replace
from decimal import Decimal

from proctor_local.domain.edits.twins import merge_proctors
from proctor_local.domain.outlook.previews import preview_import, preview_merge, preview_restore
from proctor_local.domain.pay.periods import close_pay_period
from proctor_local.domain.work.recording import record_begun_shifts
from tests.builders import RATES, at, post, proctor, term, with_settings

POSTS = [post("over", at(0, 9)), post("coming", at(2, 9), room="")]
APRIL = term([proctor("Ann")], POSTS, "Ann:over Ann:coming", rates=RATES).at(at(1, 9))


def test_only_shifts_still_to_come_are_reported_lost():
    preview = preview_import(APRIL, APRIL.with_shifts([]))
    assert [change.was.id for change in preview.lost_shifts] == ["coming"]
    assert preview.pay_difference == Decimal("-120.40")


def test_a_term_with_no_rates_has_no_changes_in_pay():
    unpriced = with_settings(APRIL, rates=())
    assert preview_import(unpriced, unpriced.with_shifts([])).pay_changes == []


def test_only_new_breaches_at_posts_that_have_not_ended_are_reported():
    refusing = replace(APRIL, proctors=(proctor("Ann", refused=("Gym",)),))
    assert [breach.post.id for breach in preview_import(APRIL, refusing).new_breaches] == ["coming"]
    assert preview_import(refusing, refusing).new_breaches == []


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


PLANNED = term([proctor("Ann")], [post("a", at(0, 9))], "Ann:a", rates=RATES)
WORKED = record_begun_shifts(PLANNED.at(at(8, 9)))
CLOSED = close_pay_period(WORKED, at(0, 0).date(), at(8, 9))


def test_an_older_plan_of_the_same_shifts_changes_nothing():
    preview = preview_restore([WORKED], [PLANNED])
    assert not preview.reopens_pay
    assert preview.pay_changes == {"t": []}


def test_a_backup_that_lacks_a_worked_shift_takes_its_pay_away():
    [change] = preview_restore([WORKED], [PLANNED.with_shifts([])]).pay_changes["t"]
    assert change.difference == Decimal("-60.20")


def test_two_terms_of_one_name_are_previewed_apart():
    namesake = replace(WORKED, id="other")
    assert preview_restore([CLOSED, namesake], [WORKED, namesake]).reopens_pay


def test_a_backup_reopens_the_closed_pay_periods_that_it_lacks():
    assert preview_restore([CLOSED], [WORKED]).reopens_pay
    assert preview_restore([CLOSED], []).reopens_pay
    assert not preview_restore([CLOSED], [CLOSED]).reopens_pay
