from dataclasses import replace
from decimal import Decimal

from proctor_local.domain.outlook.import_preview import preview_import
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
