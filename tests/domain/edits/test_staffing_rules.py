from proctor_local.domain.edits.staffing_rules import (
    nobody_meets_need,
    with_need_rule,
    with_post_rule,
    without_need_rule,
    without_post_rule,
)
from proctor_local.domain.needs import NeedRule
from proctor_local.domain.posts import PostRule, Role
from tests.builders import at, post, proctor, term

APRIL = term([proctor("Ann", tags=("scribe",))], [post("a", at(0, 9), seats=2)])


def test_a_post_rule_replaces_the_rule_for_the_same_role_and_building():
    two_heads = PostRule(Role.HEAD, "GYM", seats=2)
    ruled = with_post_rule(with_post_rule(APRIL, PostRule(Role.HEAD, "Gym")), two_heads)
    assert ruled.post_rules == (two_heads,)
    assert [each.seats for each in ruled.posts if each.role is Role.HEAD] == [2]


def test_removing_a_post_rule_removes_only_its_own_posts():
    heads = PostRule(Role.HEAD)
    ruled = with_post_rule(with_post_rule(APRIL, heads), PostRule(Role.FLOAT))
    roles = {each.role for each in without_post_rule(ruled, heads).posts}
    assert roles == {Role.REGULAR, Role.FLOAT}


def test_a_need_rule_is_held_once():
    rule = NeedRule("scribe")
    ruled = with_need_rule(with_need_rule(APRIL, rule), rule)
    assert ruled.settings.need_rules == (rule,)
    assert without_need_rule(ruled, rule) == APRIL


def test_a_need_is_unmet_only_in_a_term_that_has_people():
    assert nobody_meets_need(APRIL, "veteran")
    assert not nobody_meets_need(APRIL, "scribe")
    assert not nobody_meets_need(term([], []), "veteran")
