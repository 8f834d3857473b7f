"""`REPORTS`, the catalogue of the reports that can be made from a term alone."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, replace
from datetime import date

from proctor_local.domain.term import Term
from proctor_local.reports import assignments, checks, grids, individual, payroll, recruiting
from proctor_local.reports.cost import cost_report
from proctor_local.reports.day_pack import day_pack
from proctor_local.reports.model import Report
from proctor_local.reports.roster import roster
from proctor_local.reports.timesheets import timesheets

HIRING_TITLE = "Hiring plan"
"""The title of the one report that is not in `REPORTS`, as it needs a run of the solver."""


@dataclass(frozen=True)
class ReportKind:
    """One kind of report: how the Reports page lists it, and how it is built."""

    group: str
    """The heading that the report is listed under."""
    title: str
    about: str
    """A sentence that says what the report holds."""
    build: Callable[[Term], Report]
    """Builds the report from a term. `report` uses it unless `by_period` or `of_day` is set."""
    by_day: bool = False
    """Whether the report can be limited to one day."""
    tabular: bool = True
    """Whether the report is offered as a workbook."""
    _: KW_ONLY
    by_period: Callable[[Term, date | None, str], Report] | None = None
    """Set for a report that can be limited to one pay period and one person.

    It takes the term, a day in that pay period (None for all), and the person's id ("" for all).
    """
    of_day: Callable[[Term, date | None], Report] | None = None
    """Set for a `by_day` report that must see the whole term even when it shows one day.

    It takes the term and the day (None for all). Other `by_day` reports get a term cut to the day.
    """

    def report(self, term: Term, day: date | None = None, *, who: str = "") -> Report:
        """Builds this report for a term.

        `day` limits a `by_day` report to that day, and a `by_period` report to that day's pay
        period. `who` limits a `by_period` report to the person with that id. Other reports
        ignore both.
        """
        if self.by_period:
            return self.by_period(term, day, who)
        if self.of_day:
            return self.of_day(term, day)
        if day and self.by_day:
            return self.build(_cut_to_day(term, day))
        return self.build(term)


def _cut_to_day(term: Term, day: date) -> Term:
    """The term with only the posts and shifts of one day."""
    posts = {post.id: post for post in term.posts if post.day == day}
    shifts = frozenset(shift for shift in term.shifts if shift.post_id in posts)
    return replace(term, posts=tuple(posts.values()), shifts=shifts)


_PEOPLE = "People and pay"
_ON_THE_DAY = "On the day"
_ROOMS = "Rooms"
_CHECKS = "Checks"
REPORTS = {
    "individual": ReportKind(
        _PEOPLE,
        "Individual proctor schedules",
        "Each person's shifts. The PDF has a letter for each.",
        individual.individual_schedules,
    ),
    "roster": ReportKind(
        _PEOPLE,
        "Roster",
        "Every shift. In Excel, a list to filter and a grid of people by periods.",
        roster,
    ),
    "payroll": ReportKind(
        _PEOPLE, "Weekly payroll", "Shifts, hours and money for each person.", payroll.payroll
    ),
    "timesheets": ReportKind(
        _PEOPLE,
        "Timesheets",
        "Dated shifts and pay lines for each person and period, to sign or for HR.",
        timesheets,
        by_period=timesheets,
    ),
    "cost": ReportKind(_PEOPLE, "Cost", "By day, building, role and department.", cost_report),
    "by-class": ReportKind(
        _PEOPLE,
        "Schedule by class",
        "Everyone's whole term, with statistics.",
        grids.schedule_by_class,
    ),
    "availability-form": ReportKind(
        _PEOPLE,
        "Availability form",
        "A blank form for proctors to fill in.",
        recruiting.availability_form,
        tabular=False,
    ),
    "day-pack": ReportKind(
        _ON_THE_DAY,
        "Day pack",
        "For each building, its rooms, people, phones and lines to sign; then the standby list.",
        day_pack,
        by_day=True,
        of_day=day_pack,
    ),
    "building-period": ReportKind(
        _ON_THE_DAY,
        "Assignments by building and period",
        "A sheet for each head proctor.",
        assignments.by_building_and_period,
        by_day=True,
    ),
    "building-day": ReportKind(
        _ON_THE_DAY,
        "Assignments by building and day",
        "Who is in each building, day by day.",
        assignments.by_building_and_day,
        by_day=True,
    ),
    "sign-in": ReportKind(
        _ON_THE_DAY,
        "Sign-in sheets",
        "One for each building and period.",
        assignments.sign_in_sheets,
        by_day=True,
    ),
    "needed": ReportKind(
        _ROOMS, "Proctors needed", "By room and period.", grids.proctors_needed, by_day=True
    ),
    "scheduled": ReportKind(
        _ROOMS, "Proctors scheduled", "By room and period.", grids.proctors_scheduled, by_day=True
    ),
    "mismatches": ReportKind(
        _CHECKS,
        "Scheduled against needed",
        "Only the posts with too few or too many.",
        checks.mismatches,
        by_day=True,
        of_day=checks.mismatches,
    ),
    "carpools": ReportKind(
        _CHECKS,
        "Carpool errors",
        "Periods that only part of a carpool works.",
        checks.carpool_errors,
        by_day=True,
    ),
    "three-shifts": ReportKind(
        _CHECKS,
        "Three shifts in a day",
        "Part-timers with a very long day.",
        checks.three_shifts,
        by_day=True,
    ),
}
"""Each kind of report, by the key that its web address uses, in the order of the Reports page.

`REPORTS["roster"].report(term)` gives a `Report`. `reports.pdf.report_pdf` makes a PDF of that,
and `reports.spreadsheet.report_xlsx` a workbook.
"""
