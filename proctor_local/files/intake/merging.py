"""Merging what was read from a file into a term that may have exams, people or answers."""

from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from typing import Any

from proctor_local.domain.availability import NEVER, Availability
from proctor_local.domain.edits import staff
from proctor_local.domain.people import Proctor
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import day_and_clock
from proctor_local.domain.wording.text import listed
from proctor_local.files.availability.answers import Answer, with_answers
from proctor_local.files.intake.arrangements import with_arrangements
from proctor_local.files.intake.question_keys import OTHERS_QUESTION
from proctor_local.files.intake.revision import with_timetable
from proctor_local.files.intake.rostering import with_names_in_timetable, with_roster
from proctor_local.files.reading import Kind, Reading
from proctor_local.files.report import AnswerNeeded, ReadingReport
from proctor_local.files.staff.rates import with_listed_rates


def merge_reading(kind: Kind, term: Term, reading: Reading[Any], now: datetime) -> Term | None:
    """The term with a ready reading merged into it, at the time `now`.

    Merging can add questions and faults to the reading's report. The result is None while there is
    a fault or an unanswered question.
    """
    records = reading.records
    report = reading.report
    if kind is Kind.EXAMS:
        new = with_timetable(term.at(now), reading.file_name, records, report)
        with suppress(AnswerNeeded):
            new = with_names_in_timetable(new, reading.layouts, report)
    elif kind is Kind.SCHEDULE:
        new = with_roster(term.at(now), records, report)
    elif kind is Kind.ARRANGEMENTS:
        new = with_arrangements(term.at(now), records, report)
    elif kind is Kind.PROCTORS:
        new = with_listed_rates(_with_staff_list(term, records, report), report.rates, report)
    else:
        new = _with_availability(term, records, report)
    return None if report.unanswered or report.faults else new


def _with_staff_list(term: Term, proctors: list[Proctor], report: ReadingReport) -> Term:
    """The term with a list's people added or updated. Asks whether to remove anyone not listed."""
    new = staff.with_proctors(term, proctors)
    if missing := term.proctor.keys() - {proctor.id for proctor in proctors}:
        names = listed(proctor.name for proctor in term.by_name if proctor.id in missing)
        options = {"keep": "Keep them", "remove": "Remove them from this term"}
        question = f"The file doesn't list {names}."
        if report.ask(OTHERS_QUESTION, question, options, "keep") == "remove":
            return staff.without_proctors(new, missing)
    return new


def _with_availability(term: Term, answers: list[Answer], report: ReadingReport) -> Term:
    """The term with a file's answers. Asks how to treat the people who have still not answered."""
    new = with_answers(term, answers, others_are_free=False)
    new = _restore_answers_by_hand(term, new, report)
    _note_periods_with_nobody_free(term, answers, report)
    if unanswered := [proctor.name for proctor in new.by_name if proctor.availability is None]:
        question = f"There is no answer from {listed(unanswered)}."
        options = {
            "wait": "Give them no shifts until they answer",
            "free": "Count them as always free",
        }
        if report.ask(OTHERS_QUESTION, question, options, "wait") == "free":
            return new.with_settings(replace(new.settings, unanswered_are_free=True))
    return new


def _note_periods_with_nobody_free(
    term: Term, answers: list[Answer], report: ReadingReport
) -> None:
    days = {day for answer in answers for day in answer.days}
    periods = [start for start in term.periods if start.date() in days]
    uncovered = [start for start in periods if not any(a.free.free_at(start) for a in answers)]
    if uncovered:
        times = listed(map(day_and_clock, uncovered))
        report.note(f"Nobody in the file is free on {times}. Did it ask about those times?")


def _restore_answers_by_hand(old: Term, new: Term, report: ReadingReport) -> Term:
    """`new`, with the times that the office entered by hand put back as `old` had them.

    A sick call is later news than a form that is imported again. The user can choose the file
    instead, and then those people's times no longer count as entered by hand.
    """
    restored = []
    for proctor in new.by_name:
        by_hand = proctor.answered_by_hand
        entered = _answers_during(by_hand, old.proctor[proctor.id])
        if entered != _answers_during(by_hand, proctor):
            entered_free, if_needed = entered
            in_file = proctor.availability or NEVER
            free = in_file.without(by_hand.windows).plus(entered_free.windows)
            restored.append(
                proctor.with_availability(free, about=by_hand.windows, if_needed=if_needed)
            )
    if not restored:
        return new
    names = listed(proctor.name for proctor in restored)
    question = f"The file differs from the sick calls or times that you entered for {names}."
    options = {"keep": "Keep what I entered", "file": "Go by the file"}
    if report.ask("by-hand", question, options, "keep") == "keep":
        return staff.with_proctors(new, restored)
    overruled = (replace(new.proctor[proctor.id], answered_by_hand=NEVER) for proctor in restored)
    return staff.with_proctors(new, overruled)


def _answers_during(times: Availability, proctor: Proctor) -> tuple[Availability, Availability]:
    """The part of some times in which a proctor is free, and the part offered only if needed."""
    return (proctor.availability or NEVER).within(times), proctor.if_needed.within(times)
