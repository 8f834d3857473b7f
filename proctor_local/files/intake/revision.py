"""Whether a timetable file revises an earlier one, and the questions that this raises."""

from dataclasses import replace

from proctor_local.domain.edits.revision.fields import Conflict, describe_post
from proctor_local.domain.edits.revision.pairing import (
    Pairing,
    in_todays_rooms,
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
from proctor_local.files.report import ReadingReport

# A revision that cancels more of its source than this may well be only a part of it.
_MOST_CANCELLED_UNASKED = 0.25
_ADD, _REPLACE = "add", "replace"


def with_timetable(term: Term, name: str, posts: list[Post], report: ReadingReport) -> Term:
    def decide(conflict: Conflict) -> bool:
        question = f"You changed {conflict.subject} by hand, and now the file has changed it too."
        options = {"mine": f"Keep mine: {conflict.mine}", "file": f"The file: {conflict.theirs}"}
        return report.ask(f"by-hand:{conflict.key}", question, options) == "file"

    rows = in_todays_rooms(term, posts)
    if report.choices.answers.get("trial") == "yes" and _is_a_trial(term, report):
        term = with_trial_answer(term, trial=True)
    pairings = [_paired(term, source, rows, report) for source in sources_of(term)]
    pairings.sort(key=lambda found: (found.in_place, len(found.pairs)), reverse=True)
    # A file that holds most of several sources has taken them over.
    whole = [p.source for p in pairings if 2 * p.in_place > len(p.source.posts)]
    if whole[1:] and pairings[0].source in whole:
        together = replace(whole[0], posts=tuple(p for source in whole for p in source.posts))
        apart = [found for found in pairings if found.source not in whole]
        pairings = [_paired(term, together, rows, report), *apart]
    else:
        whole = []
    chosen, intake = (
        _revised_source(term, pairings, len(rows), report),
        TimetableIntake(term, name, decide),
    )
    if chosen is None:
        new = intake.add(rows)
    else:
        new = intake.revise(chosen, [chosen.source, *(whole if chosen is pairings[0] else [])])
    if intake.spared:
        _is_a_trial(term, report)
        spared = listed(map(describe_post, intake.spared), 3)
        report.note(f"A file never changes or cancels an exam that has been held: {spared}.")
    if intake.held_again:
        again = listed(map(describe_post, intake.held_again), 3)
        report.note(
            f"Added as a further sitting, as its first date has passed: {again}. "
            "If the first was not held, cancel it under Exams."
        )
    return new


def _is_a_trial(term: Term, report: ReadingReport) -> bool:
    if term.shifts or not may_ask_about_trial(term):
        return False
    question = "Some of these exams lie in the past. Were they really held?"
    options = {"no": "Yes, this is a real term", "yes": "No, I am only trying this out"}
    return report.ask("trial", question, options, "no") == "yes"


def _paired(term: Term, source: Source, rows: list[Post], report: ReadingReport) -> Pairing:
    """A row that can't be read is no sign that its exam is cancelled."""
    listed_before = in_todays_rooms(term, source.posts) if report.skipped_cells else []
    spared = {p.key: p for p in listed_before if report.skipped_cells.intersection(p.courses)}
    if spared:
        courses = dict.fromkeys(course for post in spared.values() for course in post.courses)
        report.note(f"Skipped, so left as the term has it: {listed(courses)}.")
    return pair_up(term, source, [*spared.values(), *(r for r in rows if r.key not in spared)])


def _revised_source(
    term: Term, pairings: list[Pairing], rows: int, report: ReadingReport
) -> Pairing | None:
    def is_coming(old: Post) -> bool:
        return old.id in term.post and not term.has_begun(term.post[old.id].start)

    if not pairings:
        return None
    best = pairings[0]
    cancelled = sum(map(is_coming, best.dropped))
    kept = [(old, row) for old, row in best.pairs if is_coming(old)]
    moved = sum(old.key != row.key for old, row in kept)
    if best.in_place and not (cancelled or moved):
        return best
    running = [found for found in pairings if any(map(is_coming, found.source.posts))]
    if not running:
        return None
    default = _likely_answer(best, kept, cancelled, rows)
    answers = {_REPLACE if p is running[0] else f"{_REPLACE}:{p.source.id}": p for p in running}
    options = {
        key: f"A revision of {found.source.name}: move or cancel the exams that differ"
        for key, found in answers.items()
    }
    lacks = f"lacks {counted(cancelled, 'post')} of" if cancelled else "moves exams of"
    whose = "this term" if len(pairings) == 1 else best.source.name
    question = f"The file {lacks} {whose}." if kept else "The file has exams that are new here."
    options[_ADD] = "More exams: keep all that are there"
    return answers.get(report.ask("others", f"{question} What is it?", options, default) or "")


def _likely_answer(
    best: Pairing, kept: list[tuple[Post, Post]], cancelled: int, rows: int
) -> str | None:
    coming = len(kept) + cancelled
    if not any(share_an_exam(*pair) for pair in kept) or 2 * len(kept) < min(coming, rows):
        return _ADD
    if not best.in_place:
        # The same courses, all elsewhere, may be deferred sittings or special arrangements.
        same_rooms = all(old.key[1:] == row.key[1:] for old, row in kept)
        return _REPLACE if same_rooms and not cancelled else None
    return None if cancelled > max(1, _MOST_CANCELLED_UNASKED * coming) else _REPLACE
