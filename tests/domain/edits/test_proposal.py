from proctor_local.domain.edits.proposal import lay_schedule_over
from proctor_local.domain.work.past import NO_PAST
from tests.builders import at, held, post, proctor, term
from tests.domain.edits.examples import ANN, BOB, LAW, MATH


def test_edits_made_during_a_run_outrank_its_result():
    posts = [MATH, LAW, post("c", at(1, 9)), post("d", at(2, 9))]
    start = term([ANN, BOB], posts, "Ann:d")
    solved = term([ANN, BOB], posts, "Ann:a Ann:b Bob:c Ann:d")
    edited = term([ANN, proctor("Bob", free={at(0, 9): True})], posts, "Bob:a!")
    assert held(lay_schedule_over(start, solved, edited, NO_PAST)) == ["Ann:b", "Bob:a!"]
    assert lay_schedule_over(start, solved, start, NO_PAST) == solved
