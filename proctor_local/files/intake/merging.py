"""Merging what was read from a file into a term that may have exams, people or answers."""

from contextlib import suppress
from datetime import datetime
from typing import Any

from proctor_local.domain.edits import staff
from proctor_local.domain.edits.places import with_present_refusals
from proctor_local.domain.people import Proctor
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import listed
from proctor_local.files.intake.answers import with_availability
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
        new = with_availability(term, records, report)
    return None if report.unanswered or report.faults else new


def _with_staff_list(term: Term, proctors: list[Proctor], report: ReadingReport) -> Term:
    """The term with a list's people added or updated. Asks whether to remove anyone not listed."""
    new = staff.with_proctors(term, (with_present_refusals(term, each) for each in proctors))
    if missing := term.proctor.keys() - {proctor.id for proctor in proctors}:
        names = listed(proctor.name for proctor in term.by_name if proctor.id in missing)
        options = {"keep": "Keep them", "remove": "Remove them from this term"}
        question = f"The file doesn't list {names}."
        if report.ask(OTHERS_QUESTION, question, options, "keep") == "remove":
            return staff.without_proctors(new, missing)
    return new
