"""Taking a file's availability into a term that may have answers, sick calls and painted times."""

from collections.abc import Sequence
from dataclasses import replace

from proctor_local.domain.availability import NEVER, Availability, Offer, Window
from proctor_local.domain.edits.asking import days_not_asked
from proctor_local.domain.edits.staff import with_proctors
from proctor_local.domain.people import Proctor
from proctor_local.domain.statements import Statements
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import day_and_clock
from proctor_local.domain.wording.text import listed
from proctor_local.files.availability.answers import Answer, with_answers
from proctor_local.files.availability.grid import term_grid
from proctor_local.files.intake.question_keys import OTHERS_QUESTION
from proctor_local.files.report import ReadingReport


def with_availability(term: Term, answers: list[Answer], report: ReadingReport) -> Term:
    """The term with a file's answers. Asks how to treat the people who have still not answered."""
    news = _without_repeats(term, answers)
    new = with_answers(term, news, others_are_free=False)
    new = _restore_answers_by_hand(term, new, news, report)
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


def _without_repeats(term: Term, answers: list[Answer]) -> list[Answer]:
    """The answers, less the days on which an exported file says what the term says already.

    An export holds less than the term does, so such a day would lose what was really answered.
    """
    if not any(answer.in_export_form for answer in answers):
        return answers
    grid = term_grid(term)
    rows = dict(zip(term.proctor, grid.rows, strict=True))
    news = []
    for answer in answers:
        proctor = term.proctor[answer.proctor.id]
        if proctor.availability is None:
            news.append(answer)
            continue
        offer = Offer(answer.free, answer.if_needed)
        changed = {start.date() for start in set(answer.starts).difference(grid.columns)}
        for column, exported in zip(grid.columns, rows[proctor.id], strict=True):
            if offer.answer_at(column) is not exported:
                changed.add(column.date())
        if not answer.not_asked:
            changed.update(days_not_asked(term, proctor))
        if changed or answer.comment:
            news.append(answer.only_on(changed))
    return news


def _note_periods_with_nobody_free(
    term: Term, answers: list[Answer], report: ReadingReport
) -> None:
    days = {day for answer in answers for day in answer.days}
    periods = [start for start in term.periods if start.date() in days]
    uncovered = [start for start in periods if not any(a.free.free_at(start) for a in answers)]
    if uncovered:
        times = listed(map(day_and_clock, uncovered))
        report.note(f"Nobody in the file is free on {times}. Did it ask about those times?")


def _restore_answers_by_hand(
    old: Term, new: Term, answers: Sequence[Answer], report: ReadingReport
) -> Term:
    """`new`, with the times that the office entered by hand put back as `old` had them.

    A sick call is later news than a form that is imported again. Where the two differ, the user can
    choose the file instead, and then those people's times no longer count as entered by hand.
    """
    in_file = {answer.proctor.id for answer in answers}
    restored = {
        proctor.id: _with_entries_of(old.proctor[proctor.id], proctor, new)
        for proctor in new.by_name
        if proctor.id in in_file
        and proctor.availability is not None
        and proctor.answered_by_hand.windows
    }
    exams = {post.window for post in new.posts}
    differing = [
        new.proctor[who]
        for who, proctor in restored.items()
        if _differ(new.offer(proctor), new.offer(new.proctor[who]), proctor.answered_by_hand, exams)
    ]
    if differing:
        names = listed(proctor.name for proctor in differing)
        question = f"The file differs from the sick calls or times that you entered for {names}."
        options = {"keep": "Keep what I entered", "file": "Go by the file"}
        if report.ask("by-hand", question, options, "keep") == "file":
            for proctor in differing:
                restored[proctor.id] = replace(proctor, answered_by_hand=NEVER)
    return with_proctors(new, restored.values())


def _with_entries_of(old: Proctor, new: Proctor, term: Term) -> Proctor:
    by_hand = old.answered_by_hand
    statements = Statements(
        new.statements.free.with_entries_of(old.statements.free, by_hand),
        new.statements.plain_yes.with_entries_of(old.statements.plain_yes, by_hand),
    )
    return term.restated(new, statements)


def _differ(entered: Offer, in_file: Offer, by_hand: Availability, exams: set[Window]) -> bool:
    """Whether two offers differ for some exam, or at the start of a time entered by hand."""
    if any(entered.answer_for(exam) is not in_file.answer_for(exam) for exam in exams):
        return True
    starts = [window.start for window in by_hand.windows]
    return any(entered.answer_at(start) is not in_file.answer_at(start) for start in starts)
