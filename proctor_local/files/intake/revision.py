"""Deciding whether a timetable file adds exams or revises an earlier file, and applying it.

Each timetable file that a term has taken in is a `Source`. A "row" is a post as a file gives it. A
`Pairing` matches the new file's rows with the posts of one source. A pair is "in place" if it has
kept its start, room and role, and shares an exam. A post is "coming" if it is still in the term and
hasn't begun.
"""

from dataclasses import replace

from proctor_local.domain.edits.revision.fields import Conflict, describe_post
from proctor_local.domain.edits.revision.pairing import (
    Pairing,
    apply_room_renames_and_merges,
    pair_up,
    share_an_exam,
    sources_of,
)
from proctor_local.domain.edits.revision.revising import TimetableIntake
from proctor_local.domain.posts import Post
from proctor_local.domain.sources import Source
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import counted, listed
from proctor_local.domain.work.past import may_ask_about_trial, with_trial_answer
from proctor_local.files.intake.question_keys import OTHERS_QUESTION
from proctor_local.files.report import ReadingReport

# A file that lacks more than this share of its source's coming posts, and more than one, may be
# only a part of the timetable. It is then not preselected as a revision.
_MOST_CANCELLED_BY_PLAIN_REVISION = 0.25
_MOST_POSTS_NAMED = 3
_ADD = "add"
_REPLACE = "replace"
# These keys answer "Is it a trial?". The user is asked the opposite, so their labels are reversed.
_TRIAL = "yes"
_REAL_TERM = "no"


def with_timetable(term: Term, name: str, posts: list[Post], report: ReadingReport) -> Term:
    """The term with the posts of the timetable file `name`, as more exams or as a revision.

    The result is provisional while the report has an unanswered question.
    """

    def file_wins(conflict: Conflict) -> bool:
        question = f"You changed {conflict.subject} by hand, and now the file has changed it too."
        options = {"mine": f"Keep mine: {conflict.mine}", "file": f"The file: {conflict.theirs}"}
        return report.ask(f"by-hand:{conflict.key}", question, options) == "file"

    rows = apply_room_renames_and_merges(term, posts)
    # The question about a trial is raised further down, if the file would change a past exam. Once
    # the user has answered, the file is read again. A trial must then be applied first, so that
    # past exams count as not begun and the file can change them.
    if report.choices.answers.get("trial") == _TRIAL and _ask_if_trial(term, report):
        term = with_trial_answer(term, trial=True)
    pairings, taken_over = _pair_with_sources(term, rows, report)
    revised = _choose_revised_source(term, pairings, len(rows), report)
    intake = TimetableIntake(term, name, file_wins)
    if revised is None:
        new = intake.add(rows)
    elif revised is pairings[0]:
        new = intake.revise(revised, [revised.source, *taken_over])
    else:
        new = intake.revise(revised, [revised.source])

    if intake.too_late_to_change:
        _ask_if_trial(term, report)
        unchanged = listed(map(describe_post, intake.too_late_to_change), _MOST_POSTS_NAMED)
        report.note(f"A file never changes or cancels an exam that has been held: {unchanged}.")
    if intake.further_sittings:
        again = listed(map(describe_post, intake.further_sittings), _MOST_POSTS_NAMED)
        report.note(
            f"Added as a further sitting, as its first date has passed: {again}. "
            "If the first was not held, cancel it under Exams."
        )
    return new


def _ask_if_trial(term: Term, report: ReadingReport) -> bool:
    """Asks whether the term's past exams were only a trial of the product.

    The result is False, unasked, if no exam has begun, if the term already has an answer, or if it
    is in real use: it has shifts, absences, actual times or closed pay.
    """
    if term.shifts or not may_ask_about_trial(term):
        return False
    question = "Some of these exams lie in the past. Were they really held?"
    options = {_REAL_TERM: "Yes, this is a real term", _TRIAL: "No, I am only trying this out"}
    return report.ask("trial", question, options, _REAL_TERM) == _TRIAL


def _pair_with_sources(
    term: Term, rows: list[Post], report: ReadingReport
) -> tuple[list[Pairing], list[Source]]:
    """The file's pairing with each source, best first, and the sources that the file takes over.

    A file takes over several sources if it has most of the posts of each in place, and the best
    source is among them. They then count as one source, whose pairing comes first. Otherwise the
    second list is empty.
    """
    pairings = [_pair_with(term, source, rows, report) for source in sources_of(term)]
    pairings.sort(key=lambda pairing: (pairing.unmoved_count, len(pairing.pairs)), reverse=True)
    mostly_in_file = [p.source for p in pairings if p.unmoved_count > len(p.source.posts) / 2]
    if len(mostly_in_file) < 2 or pairings[0].source not in mostly_in_file:
        return pairings, []
    all_their_posts = tuple(post for source in mostly_in_file for post in source.posts)
    combined = replace(mostly_in_file[0], posts=all_their_posts)
    other_pairings = [pairing for pairing in pairings if pairing.source not in mostly_in_file]
    return [_pair_with(term, combined, rows, report), *other_pairings], mostly_in_file


def _pair_with(term: Term, source: Source, rows: list[Post], report: ReadingReport) -> Pairing:
    """Pairs the file's rows with a source's posts.

    If the user chose to skip a row, the source's posts for its course stand in for it, so that they
    are neither changed nor cancelled.
    """
    if not report.skipped_cells:
        return pair_up(term, source, rows)
    skipped = {
        post.key: post
        for post in apply_room_renames_and_merges(term, source.posts)
        if report.skipped_cells.intersection(post.courses)
    }
    if skipped:
        courses = dict.fromkeys(course for post in skipped.values() for course in post.courses)
        report.note(f"Skipped, so left as the term has it: {listed(courses)}.")
    other_rows = [row for row in rows if row.key not in skipped]
    return pair_up(term, source, [*skipped.values(), *other_rows])


def _choose_revised_source(
    term: Term, pairings: list[Pairing], row_count: int, report: ReadingReport
) -> Pairing | None:
    """The pairing with the source that the file revises, or None if the file only adds exams.

    Nothing is asked in two cases. The best pairing is given if it has a pair in place, and cancels
    and moves no coming post. Failing that, None is given if no source has a coming post. Otherwise
    the user is asked, and the result is None while there is no answer and no default.
    """

    def is_coming(old: Post) -> bool:
        return old.id in term.post and not term.has_begun(term.post[old.id].start)

    if not pairings:
        return None
    best = pairings[0]
    cancelled = sum(map(is_coming, best.dropped))
    paired = [(old, row) for old, row in best.pairs if is_coming(old)]
    moves_any = any(old.key != row.key for old, row in paired)
    if best.unmoved_count > 0 and not cancelled and not moves_any:
        return best
    revisable = [pairing for pairing in pairings if any(map(is_coming, pairing.source.posts))]
    if not revisable:
        return None
    whose = "this term" if len(pairings) == 1 else best.source.name
    difference = _describe_difference(whose, len(paired), cancelled)
    question = f"Does this file replace an earlier timetable, or add to it? {difference}"
    default = _preselected_answer(best, paired, cancelled, row_count)
    return _ask_which_source(question, revisable, default, report)


def _describe_difference(whose: str, paired: int, cancelled: int) -> str:
    if not paired:
        return "Its exams are all new."
    if cancelled:
        return f"{counted(cancelled, 'post')} of {whose} would be cancelled by replacing."
    return f"It has exams of {whose} at other times or in other rooms."


def _ask_which_source(
    question: str, revisable: list[Pairing], default: str | None, report: ReadingReport
) -> Pairing | None:
    """Asks which source the file revises. None if it adds exams, or nothing is answered."""
    first, *other_pairings = revisable
    by_answer = {_REPLACE: first}
    for pairing in other_pairings:
        by_answer[f"{_REPLACE}:{pairing.source.id}"] = pairing
    options = {
        answer: f"It replaces {pairing.source.name}" for answer, pairing in by_answer.items()
    }
    options[_ADD] = "It adds to the exams that are there"
    answer = report.ask(OTHERS_QUESTION, question, options, default)
    return by_answer.get(answer) if answer else None


def _preselected_answer(
    best: Pairing, paired: list[tuple[Post, Post]], cancelled: int, row_count: int
) -> str | None:
    """The default for the question of what the file is: `_ADD`, `_REPLACE` or None for neither.

    `paired` has the best source's coming posts, moved or not, each with the file's row for it.
    `cancelled` counts the source's coming posts that the file lacks.
    """
    coming = len(paired) + cancelled
    overlaps_little = len(paired) < min(coming, row_count) / 2
    if overlaps_little or not any(share_an_exam(old, row) for old, row in paired):
        return _ADD
    if best.unmoved_count == 0:
        # The same courses, all elsewhere, may be deferred sittings or special arrangements.
        only_times_differ = all(
            old.key.place == row.key.place and old.role is row.role for old, row in paired
        )
        return _REPLACE if only_times_differ and not cancelled else None
    if cancelled > max(1, _MOST_CANCELLED_BY_PLAIN_REVISION * coming):
        return None
    return _REPLACE
