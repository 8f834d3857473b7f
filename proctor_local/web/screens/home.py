"""Where the term stands, and what to do next."""

from collections import Counter
from collections.abc import Iterator, Mapping
from datetime import date, datetime
from typing import NamedTuple

from flask import url_for
from werkzeug import Response

from proctor_local.domain.edits.replies import to_chase
from proctor_local.domain.letters.content import Letter
from proctor_local.domain.outlook.heat_map import Heat
from proctor_local.domain.outlook.problems import Trouble, is_scheduled
from proctor_local.domain.outlook.today import PeriodOutlook, coming_periods
from proctor_local.domain.pay.calendar import period_word
from proctor_local.domain.pay.effects import Owed, amounts_owed
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import counted
from proctor_local.domain.work.past import is_pay_closed
from proctor_local.web.pages import current_pay_periods, current_problems, page, term, term_screen
from proctor_local.web.screens.letters import _letters
from proctor_local.web.state import state, store

screen = term_screen("home")
_MOST_ALIGNED = 8


class Stage(NamedTuple):
    title: str
    status: str
    finished: bool
    url: str
    action: str
    advice: str


@screen.get("/")
def overview() -> Response:
    unpaid = _unpaid()
    stages = list(_stages(term(), owing=any(of is term() for of, _ in unpaid)))
    # Availability may be skipped, and then it is no longer the next step.
    skipped = stages[2] if is_scheduled(term()) else None
    upcoming = next((s for s in stages if not s.finished and s is not skipped), None)
    heat = state().remembered("heat", term(), lambda: _heat_map(term()))
    days = state().remembered(
        "outlook", term(), lambda: coming_periods(term()) if is_scheduled(term()) else {}
    )
    return page(
        "home.html",
        unpaid=unpaid,
        stages=stages,
        upcoming=upcoming,
        heat=heat,
        scheduled=is_scheduled(term()),
        urgent=_urgent(days),
        days=days,
        to_tell=[letter.person.name for letter in _due()] if days else [],
        to_chase=to_chase(term()) if days else [],
    )


def _due() -> list[Letter]:
    return [letter for letter in _letters(term()) if letter.due]


def _urgent(days: Mapping[date, list[PeriodOutlook]]) -> Stage | None:
    """What must be seen to before any letter goes out."""
    found = Counter(problem.trouble for problem in current_problems())
    gaps = [post for sittings in days.values() for each in sittings for post in each.gaps]
    gaps = [post for post in gaps if post.end > term().now]
    url = url_for("problems.listing")
    if invalid := found[Trouble.INVALID]:
        advice = f"{counted(invalid, 'shift breaks', 'shifts break')} a rule since later changes."
        return Stage("Mend the schedule", "", False, url, "Go to Problems", advice)
    if declined := found[Trouble.DECLINED]:
        advice = f"{counted(declined, 'person', 'people')} with shifts to come said no to them."
        return Stage("Find cover", "", False, url, "Go to Problems", advice)
    if unasked := found[Trouble.NOT_ASKED]:
        people = counted(unasked, "person has a shift", "people have shifts")
        advice = f"{people} on a date that they weren't asked about."
        return Stage("Ask about the new date", "", False, url, "See whom to ask", advice)
    if gaps:
        seats = counted(sum(map(term().open_at, gaps)), "seat is", "seats are")
        advice = f"{seats} open on the days below, first in {gaps[0]}."
        return Stage("Fill the gaps", "", False, url, "Go to Problems", advice)
    return None


def _unpaid() -> list[tuple[Term, Owed]]:
    """From every term, since an old one's Pay page isn't looked at again."""
    others = (store().term(entry.id) for entry in store().terms() if entry.id != term().id)
    terms = [each for each in (term(), *others) if each.closed_weeks]
    return [
        (each, debt) for each in terms for debt in amounts_owed(each, current_pay_periods(each))
    ]


def _stages(current: Term, *, owing: bool) -> Iterator[Stage]:
    people, scheduled = len(current.proctors), is_scheduled(current)
    answered = sum(proctor.availability is not None for proctor in current.proctors)
    due = len(_due())
    paid = (
        scheduled
        and not owing
        and all(
            is_pay_closed(current, post.day) for post in current.posts if current.staff[post.id]
        )
    )
    word = period_word(current)
    yield Stage(
        "Timetable",
        f"{counted(current.seats, 'seat')}, {counted(len(current.days), 'day')}"
        if current.posts
        else "No exams yet",
        bool(current.posts),
        url_for("exams.listing") if current.posts else url_for("importing.start", kind="exams"),
        "Import the timetable",
        "Use the spreadsheet that you already have, as it is. You can also type exams in.",
    )
    yield Stage(
        "Proctors",
        counted(people, "person", "people") if people else "Nobody yet",
        bool(people),
        url_for("proctors.listing") if people else url_for("importing.start", kind="proctors"),
        "Import the proctors",
        "A list of names is enough to start with. You can also type people in.",
    )
    yield Stage(
        "Availability",
        f"{answered:,} of {people:,} answered" if people else "No answers yet",
        bool(answered),
        url_for("proctors.listing", sort="free")
        if answered
        else url_for("importing.start", kind="availability"),
        "Import availability",
        "Bring in a grid or a form's export, or paint it on each person's page.",
    )
    yield Stage(
        "Assign",
        f"{counted(current.open_seats, 'seat')} open" if scheduled else "No schedule yet",
        scheduled,
        url_for("assign.controls"),
        "Go to Assign",
        "One button makes the schedule, usually in about ten seconds.",
    )
    yield Stage(
        "Send",
        f"{counted(due, 'letter')} to send"
        if due
        else "Everyone is told"
        if current.sent
        else "No letters yet",
        scheduled and not due,
        url_for("letters.listing"),
        "Go to Letters",
        "Print the letters or make e-mail drafts, then mark them as sent.",
    )
    yield Stage(
        "Pay",
        f"{counted(len(current.closed_weeks), word)} closed",
        paid,
        url_for("pay.overview"),
        "Go to Pay",
        f"Mark absences and extra time as they happen, and close each {word} once it is over.",
    )


def _heat_map(current: Term) -> dict[date, list[Heat | None]]:
    """Like start times share a column, unless there are too many of them."""
    free = dict.fromkeys(current.periods, 0)
    for periods in current.open_periods.values():
        for period in periods:
            free[period] += 1
    cells = {
        period: Heat(
            period, sum(p.seats for p in posts), free[period], sum(map(current.open_at, posts))
        )
        for period, posts in current.periods.items()
    }
    starts = sorted({period.time() for period in cells})
    if len(starts) > _MOST_ALIGNED:
        return {day: list(map(cells.get, periods)) for day, periods in current.days.items()}
    return {day: [cells.get(datetime.combine(day, at)) for at in starts] for day in current.days}
