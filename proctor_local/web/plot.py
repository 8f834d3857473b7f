"""The score against time, as coordinates for an SVG."""

from collections.abc import Sequence
from typing import NamedTuple

from proctor_local.solver.stopping import Progress

_LEFT, _TOP, _WIDTH, _HEIGHT = 60, 10, 560, 150


class Plot(NamedTuple):
    points: str
    highest: float
    lowest: float
    latest: Progress


def score_plot(trail: Sequence[Progress]) -> Plot | None:
    if not (trail := list(trail)):
        return None
    highest, lowest = max(p.score for p in trail), min(p.score for p in trail)
    seconds, spread = trail[-1].seconds or 1, highest - lowest or 1
    # Steps, not slopes: the best score holds until a better one is found.
    corners = (
        (point.seconds / seconds, (highest - score) / spread)
        for earlier, point in zip([trail[0], *trail], trail, strict=False)
        for score in (earlier.score, point.score)
    )
    points = (f"{_LEFT + _WIDTH * x:.0f},{_TOP + _HEIGHT * y:.0f}" for x, y in corners)
    return Plot(" ".join(dict.fromkeys(points)), highest, lowest, trail[-1])
