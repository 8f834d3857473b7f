"""A search's score against time, as coordinates for the SVG in parts/progress.html."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from proctor_local.solver.stopping import Progress

# The area that the line is drawn in, in the units of the SVG's viewBox.
_LEFT = 60
_TOP = 10
_WIDTH = 560
_HEIGHT = 150


class Plot(NamedTuple):
    """A line of scores, and the figures that label it."""

    points: str
    """The `points` attribute of an SVG polyline."""
    highest: float
    lowest: float
    latest: Progress


def score_plot(trail: Sequence[Progress]) -> Plot | None:
    """The plot of a search's reports of progress, or None if there is no report yet."""
    reports = list(trail)  # A copy, as the search is still adding to the trail.
    if not reports:
        return None
    latest = reports[-1]
    highest = max(report.score for report in reports)
    lowest = min(report.score for report in reports)
    # Neither range may be zero, as the coordinates are divided by them.
    time_range = latest.seconds or 1
    score_range = (highest - lowest) or 1
    points = []
    for seconds, score in _corners_of_steps(reports):
        x = _LEFT + _WIDTH * (seconds / time_range)
        y = _TOP + _HEIGHT * ((highest - score) / score_range)
        points.append(f"{x:.0f},{y:.0f}")
    distinct_points = dict.fromkeys(points)
    return Plot(" ".join(distinct_points), highest, lowest, latest)


def _corners_of_steps(reports: Sequence[Progress]) -> Iterator[tuple[float, float]]:
    """The seconds and score at each corner of a stepped line: a score holds until the next."""
    previous_score = reports[0].score
    for report in reports:
        yield report.seconds, previous_score
        yield report.seconds, report.score
        previous_score = report.score
