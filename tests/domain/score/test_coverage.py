"""Empty rooms, open seats and the shortfall."""

import pytest

from proctor_local.domain.posts import Role
from proctor_local.domain.score.coverage import coverage
from tests.builders import at, post, proctor, term


@pytest.mark.parametrize(
    ("role", "needs", "shifts", "expected"),
    [
        (Role.REGULAR, (), "", (1, 2, 2)),
        (Role.SAE, (), "", (1, 2, 2)),
        (Role.HEAD, (), "", (0, 2, 4)),
        (Role.FLOAT, ("veteran",), "", (0, 2, 0)),
        (Role.REGULAR, ("veteran",), "", (1, 2, 3)),
        (Role.REGULAR, ("veteran",), "Vic:a", (0, 1, 1)),
        (Role.REGULAR, ("veteran",), "Roo:a", (0, 1, 2)),
        (Role.REGULAR, ("veteran", "scribe"), "Roo:a", (0, 1, 2)),
        (Role.REGULAR, ("scribe",), "Roo:a Vic:a", (0, 0, 0)),
    ],
)
def test_the_coverage_of_a_post_with_two_seats(role, needs, shifts, expected):
    people = [proctor("Vic", "veteran"), proctor("Roo", "rookie")]
    staffed = term(people, [post("a", at(0, 9), seats=2, role=role, needs=needs)], shifts)
    assert coverage(staffed) == expected
