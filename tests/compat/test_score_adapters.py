"""The released parts of the score give what they gave."""

from proctor_local.domain.score import score
from proctor_local.domain.settings import Preset, Weights
from tests.builders import at, post, proctor, term

POSTS = [post("a", at(0, 9), 120), post("b", at(0, 19)), post("c", at(1, 9), seats=2)]
PEOPLE = [proctor("Ann"), proctor("Bob"), proctor("Fay", "full-time")]
STAFFED = term(PEOPLE, POSTS, "Ann:a Ann:b Ann:c", weights=Weights(trip=3))


def test_the_price_of_the_figures_is_the_score():
    from proctor_local.domain.score import figures, price

    for preset in Preset:
        assert price(figures(STAFFED, preset), STAFFED.settings.weights) == score(STAFFED, preset)
    counted = figures(STAFFED, Preset.RECOMMENDED)
    assert (counted.open_seats, counted.idle_full_timer_periods, counted.trips) == (1, 3, 2)


def test_a_tally_has_each_count():
    from proctor_local.domain.workload import Count, idle_periods, tally

    assert tally(STAFFED.settings, POSTS) == dict(zip(Count, (0, 1, 1, 1, 3), strict=True))
    assert idle_periods(STAFFED, STAFFED.proctor["Fay"]) == 3
