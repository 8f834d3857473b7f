"""Converting one of the office's files to a clean table, for the `read` command."""

from collections.abc import Iterable, Sequence
from datetime import datetime, time, timedelta

from proctor_local.domain.availability import Offer, Window
from proctor_local.domain.edits.staff import with_proctors
from proctor_local.domain.term import Term
from proctor_local.files.availability.answers import Answer
from proctor_local.files.availability.grid import grid_of
from proctor_local.files.export import clean
from proctor_local.files.reading import (
    Kind,
    read_answers,
    read_arrangements,
    read_exams,
    read_proctors,
    read_schedule,
)
from proctor_local.files.report import Choices

_USUAL_STARTS = (time(9), time(14), time(19))
_MINUTE = timedelta(minutes=1)


def clean_table(
    kind: Kind, name: str, data: bytes, term: Term, choices: Choices
) -> tuple[clean.Table, Iterable[str]]:
    """Reads a file, and gives its clean table and the notes on how it was read.

    A file with a fault, an unanswered question or no usable rows raises `RefusalError`.
    """
    if kind in (Kind.EXAMS, Kind.ARRANGEMENTS):
        read = read_exams if kind is Kind.EXAMS else read_arrangements
        posts = read(name, data, term, choices).insist_on_records()
        in_order = Term("", posts=tuple(posts.accepted())).posts
        return clean.exams_table(in_order), posts.notes()
    if kind is Kind.PROCTORS:
        people = read_proctors(name, data, term, choices).insist_on_records()
        return clean.proctors_table(people.accepted(), rates=people.report.rates), people.notes()
    if kind is Kind.SCHEDULE:
        shifts = read_schedule(name, data, term, choices).insist_on_records()
        staffed = with_proctors(term, shifts.report.newcomers).with_shifts(shifts.accepted())
        return clean.schedule_table(staffed), shifts.notes()
    answers = read_answers(name, data, term, choices).insist_on_records()
    return _availability_table(answers.accepted(), term), answers.notes()


def _availability_table(answers: Sequence[Answer], term: Term) -> clean.Table:
    """What the file says of each person whom it names, with nothing that they answered before."""
    stated = [answer for answer in answers if not answer.implied]
    exams = [post.window for post in term.posts]
    if not exams:
        exams = [Window(start, start + _MINUTE) for start in _periods_from_file(answers[0])]
    grid = grid_of([Offer(answer.free, answer.if_needed) for answer in stated], exams)
    return clean.grid_table([answer.proctor for answer in stated], grid)


def _periods_from_file(answer: Answer) -> Sequence[datetime]:
    """The start times that the file names, or else the usual three on each of its days."""
    if answer.starts:
        return answer.starts
    return [datetime.combine(day, start) for day in answer.days for start in _USUAL_STARTS]
