import pytest

from proctor_local.domain.outlook.heat_map import Heat, HeatLevel, heat_map
from tests.builders import at, post, proctor, term


@pytest.mark.parametrize(
    ("free", "level"),
    [(9, HeatLevel.SHORT), (10, HeatLevel.TIGHT), (11, HeatLevel.TIGHT), (12, HeatLevel.FINE)],
)
def test_the_level_follows_the_people_free_for_ten_seats(free, level):
    assert Heat(at(0, 9), needed=10, free=free, open=10).level(scheduled=False) is level


def test_an_open_seat_in_a_schedule_is_a_shortage():
    assert Heat(at(0, 9), needed=10, free=30, open=1).level(scheduled=True) is HeatLevel.SHORT


def test_periods_with_the_same_start_time_share_a_column():
    posts = [post("a", at(0, 9), seats=3), post("b", at(1, 14))]
    assert list(heat_map(term([proctor("Ann")], posts, "Ann:a")).values()) == [
        [Heat(at(0, 9), needed=3, free=1, open=2), None],
        [None, Heat(at(1, 14), needed=1, free=1, open=1, empty_rooms=1)],
    ]
