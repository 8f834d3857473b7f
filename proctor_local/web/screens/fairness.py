"""The Fairness page: each part-timer's shifts against their fair share."""

from werkzeug import Response

from proctor_local.domain.outlook.fairness import loads_by_class, part_time_loads
from proctor_local.domain.score.book import UNWELCOME_PATTERNS
from proctor_local.web.pages import page, term, term_screen

screen = term_screen("fairness")


@screen.get("/fairness")
def overview() -> Response:
    """A table for each class, with bars on one scale for all part-timers."""
    loads = part_time_loads(term())
    return page(
        "fairness.html",
        classes=loads_by_class(loads),
        shifts_of_full_bar=max((max(load.shifts, load.share) for load in loads), default=0),
        pattern_labels=[pattern.label for pattern in UNWELCOME_PATTERNS],
    )
