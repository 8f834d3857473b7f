"""What an edit does to people's pay."""

from dataclasses import replace
from decimal import Decimal

from proctor_local.domain.edits.staff import with_proctors
from proctor_local.domain.pay.effects import PayChange, pay_changes
from proctor_local.domain.people import ProctorClass
from tests.builders import RATES, at, post, proctor, term


def test_a_change_of_class_shows_its_effect_on_pay():
    for_veterans = replace(RATES[0], hourly=Decimal(20), proctor_class=ProctorClass.VETERAN)
    people = [proctor("Ann"), proctor("Bob")]
    posts = [post("a", at(0, 9), 90, seats=2)]
    before = term(people, posts, "Ann:a Bob:a", rates=(*RATES, for_veterans))
    after = with_proctors(before, [proctor("Ann", "veteran")])
    assert pay_changes(before, after) == [PayChange("Ann", Decimal("34.40"), Decimal("40.00"))]
