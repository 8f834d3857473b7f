"""The seats needed against the people free, for each period of a term."""

from collections import Counter
from datetime import date, datetime
from enum import StrEnum
from typing import NamedTuple

from proctor_local.domain.outlook.empty_rooms import rooms_to_staff
from proctor_local.domain.term import Term

# A period with fewer free people than this for each seat has few to spare.
_COMFORTABLE_PEOPLE_PER_SEAT = 1.15
# With more start times than this, a column for each would make the map too wide.
_MOST_ALIGNED_COLUMNS = 8


class HeatLevel(StrEnum):
    """How hard a period is to staff."""

    FINE = "fine"
    TIGHT = "tight"
    """There are enough people, but few to spare."""
    SHORT = "short"
    """There are too few people, or the schedule leaves seats open."""


class Heat(NamedTuple):
    """One period's cell of the heat map."""

    period: datetime
    needed: int
    """The number of seats."""
    free: int
    """The number of proctors who are free and suit some post of the period, seated or not."""
    open: int
    """The number of open seats."""
    empty_rooms: int = 0
    """The number of rooms with no proctor, whose exams aren't over."""

    @property
    def lacks_people(self) -> bool:
        return self.free < self.needed

    def level(self, scheduled: bool) -> HeatLevel:
        """How hard the period is to staff. Open seats count only if the term is `scheduled`."""
        if self.lacks_people or (scheduled and self.open):
            return HeatLevel.SHORT
        if self.free < _COMFORTABLE_PEOPLE_PER_SEAT * self.needed:
            return HeatLevel.TIGHT
        return HeatLevel.FINE


def heat_map(term: Term) -> dict[date, list[Heat | None]]:
    """A row of cells for each exam day.

    Periods with the same start time share a column, and None fills the column on a day without
    such a period. If the term has too many start times for that, each row just lists its periods.
    """
    cells = _heat_by_period(term)
    start_times = sorted({period.time() for period in cells})
    rows = {}
    for day, periods in term.days.items():
        if len(start_times) > _MOST_ALIGNED_COLUMNS:
            columns = periods
        else:
            columns = [datetime.combine(day, start) for start in start_times]
        rows[day] = [cells.get(column) for column in columns]
    return rows


def _heat_by_period(term: Term) -> dict[datetime, Heat]:
    free: Counter[datetime] = Counter()
    for periods_of_one_proctor in term.eligible_periods.values():
        free.update(periods_of_one_proctor)
    cells = {}
    for period, posts in term.periods.items():
        seats = sum(post.seats for post in posts)
        open_seats = sum(term.open_at(post) for post in posts)
        empty_rooms = len(rooms_to_staff(term, posts))
        cells[period] = Heat(period, seats, free[period], open_seats, empty_rooms)
    return cells
