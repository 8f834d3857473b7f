"""The home page of a term: where the term stands, and what to do next.

A term goes through six stages, from Timetable to Pay. The next step that the page suggests is an
urgent matter if there is one, and otherwise the stage that `next_stage` names.
"""

from collections.abc import Collection
from datetime import date
from typing import NamedTuple

from flask import url_for
from werkzeug import Response

from proctor_local.domain.edits.replies import proctors_to_chase
from proctor_local.domain.outlook.heat_map import HeatLevel, heat_map
from proctor_local.domain.outlook.next_step import (
    StageKind,
    UrgentMatter,
    count_answered,
    finished_stages,
    most_urgent_matter,
    next_stage,
)
from proctor_local.domain.outlook.problems import Trouble, is_scheduled
from proctor_local.domain.outlook.telling import due_letters
from proctor_local.domain.outlook.today import PeriodOutlook, coming_periods
from proctor_local.domain.pay.calendar import period_word
from proctor_local.domain.pay.owed import Owed, amounts_owed
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import counted
from proctor_local.web.pages import (
    current_letters,
    current_pay_periods,
    current_problems,
    page,
    term,
    term_screen,
)
from proctor_local.web.screens.terms import stored_terms
from proctor_local.web.state import state

screen = term_screen("home")


class _Link(NamedTuple):
    label: str
    url: str


class Stage(NamedTuple):
    """A stage of the term, or an urgent matter, as the home page shows it."""

    title: str
    status: str
    """A few words on how far the stage has got."""
    finished: bool
    url: str
    action: str
    """The label of the button that leads to `url`, shown when this stage is the next step."""
    advice: str
    """What the page says when this stage is the next step."""
    other_way: _Link | None = None
    """A second button, for another way through the stage."""


class _UnpaidInTerm(NamedTuple):
    term: Term
    owed: Owed


@screen.get("/")
def overview() -> Response:
    """Unpaid amounts, the stages, the next step, today's and the next exams, and the heat map."""
    current = term()
    unpaid = _unpaid_in_every_term(current)
    due = due_letters(current_letters())
    pay_owed = any(each.term is current for each in unpaid)
    finished = finished_stages(current, letters_due=bool(due), pay_owed=pay_owed)
    stages = _describe_stages(current, finished, letters_due=len(due))
    upcoming = next_stage(finished)

    days = state().remembered("outlook", current, lambda: _coming_periods_once_scheduled(current))
    periods = [period for periods_of_day in days.values() for period in periods_of_day]
    urgent = most_urgent_matter(current, current_problems(), periods)
    next_step = None
    if urgent:
        next_step = _urgent_step(urgent)
    elif upcoming:
        next_step = stages[upcoming]
    return page(
        "home.html",
        unpaid=unpaid,
        stages=list(stages.values()),
        next_step=next_step,
        next_step_leads=urgent is not None and urgent.trouble is Trouble.EMPTY,
        # From the eve of the exams to their last day, closing pay is not worth a notice.
        next_step_can_wait=bool(days) and next_step is stages[StageKind.PAY],
        days=days,
        next_start=next((p.start for p in periods if p.start > current.now), None),
        to_tell=[letter.person.name for letter in due],
        to_chase=[proctor.name for proctor in proctors_to_chase(current)] if days else [],
        heat_map=state().remembered("heat", current, lambda: heat_map(current)),
        HeatLevel=HeatLevel,
        scheduled=is_scheduled(current),
    )


def _coming_periods_once_scheduled(current: Term) -> dict[date, list[PeriodOutlook]]:
    """The periods of today and the next exam day that haven't ended, by day.

    Empty without a schedule, before the eve of the first exam, and after the last exam day.
    """
    return coming_periods(current) if is_scheduled(current) else {}


def _unpaid_in_every_term(current: Term) -> list[_UnpaidInTerm]:
    """What is owed in this term and then in the others, whose Pay pages nobody opens again.

    A term in which no pay period has been closed yet owes nothing.
    """
    others = [each for each in stored_terms() if each.id != current.id]
    unpaid = []
    for each_term in (current, *others):
        if each_term.closed_weeks:
            for owed in amounts_owed(each_term, current_pay_periods(each_term)):
                unpaid.append(_UnpaidInTerm(each_term, owed))
    return unpaid


def _urgent_step(matter: UrgentMatter) -> Stage:
    url = url_for("problems.listing")
    action = "Go to Problems"
    if matter.post:
        url = url_for("day.grid", day=matter.post.day, post=matter.post.id)
        action = "See who can go"
    elif matter.trouble is Trouble.NOT_ASKED:
        action = "See whom to ask"
    return Stage(
        title=matter.title,
        status="",
        finished=False,
        url=url,
        action=action,
        advice=matter.advice,
    )


def _describe_stages(
    current: Term, finished: Collection[StageKind], letters_due: int
) -> dict[StageKind, Stage]:
    return {
        StageKind.TIMETABLE: _timetable_stage(current, StageKind.TIMETABLE in finished),
        StageKind.PROCTORS: _proctors_stage(current, StageKind.PROCTORS in finished),
        StageKind.AVAILABILITY: _availability_stage(current, StageKind.AVAILABILITY in finished),
        StageKind.ASSIGN: _assign_stage(current, StageKind.ASSIGN in finished),
        StageKind.SEND: _send_stage(current, StageKind.SEND in finished, letters_due),
        StageKind.PAY: _pay_stage(current, StageKind.PAY in finished),
    }


def _timetable_stage(current: Term, finished: bool) -> Stage:
    if finished:
        status = f"{counted(current.seats, 'seat')}, {counted(len(current.days), 'day')}"
        url = url_for("exams.listing")
    else:
        status = "No exams yet"
        url = url_for("importing.start", kind="exams")
    return Stage(
        title="Timetable",
        status=status,
        finished=finished,
        url=url,
        action="Import the timetable",
        advice="Use the spreadsheet that you already have, as it is. You can also type exams in.",
        other_way=_Link("Type exams in", url_for("exams.listing")),
    )


def _proctors_stage(current: Term, finished: bool) -> Stage:
    if finished:
        status = counted(len(current.proctors), "person", "people")
        url = url_for("proctors.listing")
    else:
        status = "Nobody yet"
        url = url_for("importing.start", kind="proctors")
    return Stage(
        title="Proctors",
        status=status,
        finished=finished,
        url=url,
        action="Import the proctors",
        advice="A list of names is enough to start with. You can also type people in.",
        other_way=_Link("Type people in", url_for("proctors.add")),
    )


def _availability_stage(current: Term, finished: bool) -> Stage:
    if current.proctors:
        status = f"{count_answered(current):,} of {len(current.proctors):,} answered"
    else:
        status = "No answers yet"
    if finished:
        url = url_for("proctors.listing", sort="free")
    else:
        url = url_for("importing.start", kind="availability")
    return Stage(
        title="Availability",
        status=status,
        finished=finished,
        url=url,
        action="Import availability",
        advice="Bring in a grid or a form's export, or paint it on each person's page.",
        other_way=_Link("Everyone is free", url_for("assign.controls")),
    )


def _assign_stage(current: Term, finished: bool) -> Stage:
    return Stage(
        title="Assign",
        status=f"{counted(current.open_seats, 'seat')} open" if finished else "No schedule yet",
        finished=finished,
        url=url_for("assign.controls"),
        action="Go to Assign",
        advice="One button makes the schedule, usually in about ten seconds.",
    )


def _send_stage(current: Term, finished: bool, letters_due: int) -> Stage:
    if letters_due:
        status = f"{counted(letters_due, 'letter')} to send"
    elif current.sent:
        status = "Everyone is told"
    else:
        status = "No letters yet"
    return Stage(
        title="Send",
        status=status,
        finished=finished,
        url=url_for("letters.listing"),
        action="Go to Letters",
        advice="Print the letters or make e-mail drafts, then mark them as sent.",
    )


def _pay_stage(current: Term, finished: bool) -> Stage:
    word = period_word(current)
    advice = f"Mark absences and extra time as they happen, and close each {word} once it is over."
    return Stage(
        title="Pay",
        status=f"{counted(len(current.closed_weeks), word)} closed",
        finished=finished,
        url=url_for("pay.overview"),
        action="Go to Pay",
        advice=advice,
    )
