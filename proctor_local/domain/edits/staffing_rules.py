"""Adding and removing the rules that add posts to a building or keep seats for a need."""

from collections.abc import Iterable
from dataclasses import replace

from proctor_local.domain.edits.timetable import with_posts
from proctor_local.domain.needs import NeedRule, meets_need
from proctor_local.domain.posts import PostRule
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import squash


def with_post_rule(term: Term, rule: PostRule) -> Term:
    """The term with the rule and its posts. Any rule for the same role and building is replaced."""
    return _with_post_rules(term, [*_rules_for_other_posts(term, rule), rule])


def without_post_rule(term: Term, rule: PostRule) -> Term:
    """The term without the rule, and without the posts still to come that the rule added."""
    return _with_post_rules(term, [other for other in term.post_rules if other.id != rule.id])


def _rules_for_other_posts(term: Term, rule: PostRule) -> list[PostRule]:
    """The term's post rules that differ from `rule` in role or in building."""
    return [
        other
        for other in term.post_rules
        if other.role != rule.role or squash(other.building) != squash(rule.building)
    ]


def _with_post_rules(term: Term, rules: Iterable[PostRule]) -> Term:
    # Putting the same posts back is what adds and drops the posts by rule.
    return with_posts(replace(term, post_rules=tuple(rules)), term.posts)


def with_need_rule(term: Term, rule: NeedRule) -> Term:
    """The term with this rule for keeping seats. Adding a rule twice changes nothing."""
    return _with_need_rules(term, [*term.settings.need_rules, rule])


def without_need_rule(term: Term, rule: NeedRule) -> Term:
    return _with_need_rules(term, [other for other in term.settings.need_rules if other != rule])


def _with_need_rules(term: Term, rules: Iterable[NeedRule]) -> Term:
    distinct = tuple(dict.fromkeys(rules))
    return term.with_settings(replace(term.settings, need_rules=distinct))


def nobody_meets_need(term: Term, need: str) -> bool:
    """Whether the term has proctors, but none with this tag, or of this class or above."""
    if not term.proctors:
        return False
    return not any(meets_need(proctor, need) for proctor in term.proctors)
