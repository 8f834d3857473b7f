from proctor_local.domain.outlook.assigning import (
    ProposedSchedule,
    compare_with_proposal,
    is_probably_a_trial,
)
from tests.builders import at, held, post, proctor, term

PEOPLE = [proctor("Ann"), proctor("Bob")]
POSTS = [post("a", at(0, 9))]
EMPTY = term(PEOPLE, POSTS)
PROPOSAL = ProposedSchedule(EMPTY, term(PEOPLE, POSTS, "Ann:a"), "Proven.")


def test_a_proposal_for_an_unchanged_term_keeps_its_proof():
    comparison = compare_with_proposal(EMPTY, PROPOSAL)
    assert held(comparison.new) == ["Ann:a"]
    assert (comparison.edited_meanwhile, comparison.findings) == (False, ("Proven.",))


def test_a_proposal_gives_way_to_an_edit_and_loses_its_proof():
    comparison = compare_with_proposal(term(PEOPLE, POSTS, "Bob:a!"), PROPOSAL)
    assert held(comparison.new) == ["Bob:a!"]
    assert (comparison.shifts_dropped, comparison.findings) == (1, ())


def test_only_a_past_term_without_shifts_is_probably_a_trial():
    assert is_probably_a_trial(EMPTY.at(at(5, 9)))
    assert not is_probably_a_trial(EMPTY.at(at(-5, 9)))
    assert not is_probably_a_trial(PROPOSAL.solved.at(at(5, 9)))
