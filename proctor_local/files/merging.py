"""What a file does to a term that already has exams, people or answers."""

from collections.abc import Collection
from dataclasses import replace
from datetime import datetime
from typing import Any

from proctor_local.domain import roster
from proctor_local.domain._record.past import periods_held
from proctor_local.domain._shift_changes import revise_timetable
from proctor_local.domain.availability import NEVER
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Origin, Post
from proctor_local.domain.term import Term
from proctor_local.domain.text import counted, listed
from proctor_local.files.availability import Answer, with_answers
from proctor_local.files.reading import Kind, Reading
from proctor_local.files.report import Report

# A revision that cancels more of the timetable than this may well be only a part of it.
_MOST_CANCELLED_UNASKED = 0.25


def merged(kind: Kind, term: Term, reading: Reading[Any], now: datetime) -> Term | None:
    """None while a question about the merge is open."""
    records, report = reading.records, reading.report
    if kind is Kind.EXAMS:
        posts = _with_skipped_exams(term, records, report)
        new = _with_exams(term, posts, periods_held(term, now), report)
    elif kind is Kind.PROCTORS:
        new = _with_proctors(term, records, report)
    else:
        new = _with_availability(term, records, report)
    return None if report.unanswered else new


def _with_skipped_exams(term: Term, posts: list[Post], report: Report) -> list[Post]:
    """A row that can't be read is no sign that its exam is cancelled."""
    spared = {
        post.key: post
        for post in term.posts
        if post.origin is Origin.TIMETABLE and report.skipped_cells.intersection(post.courses)
    }
    if spared:
        courses = dict.fromkeys(course for post in spared.values() for course in post.courses)
        report.note(f"Skipped, so left as the term has it: {listed(courses)}.")
    return [*spared.values(), *(post for post in posts if post.key not in spared)]


def _with_exams(term: Term, posts: list[Post], held: Collection[datetime], report: Report) -> Term:
    added = revise_timetable(term, posts, whole=False)
    whole = revise_timetable(term, posts, whole=True, held=held)
    imported = [post for post in term.posts if post.origin is Origin.TIMETABLE]
    if all(whole.post.get(post.id) == added.post.get(post.id) for post in imported):
        return added
    to_come = [post for post in imported if post.start not in held]
    cancelled = sum(post.id not in whole.post for post in to_come)
    options = {
        "replace": "A revised timetable: move or cancel the exams that differ",
        "add": "More exams: keep all that are there",
    }
    default: str | None = "replace"
    if 2 * (len(to_come) - cancelled) < min(len(to_come), len(posts)):
        default = "add"
    elif cancelled > max(1, _MOST_CANCELLED_UNASKED * len(to_come)):
        default = None
    lacks = f"lacks {counted(cancelled, 'post')} of" if cancelled else "moves exams of"
    answer = report.ask("others", f"The file {lacks} this term. What is it?", options, default)
    if answer == "replace" and held:
        report.note("Exams that have been held are never cancelled by a file.")
    return whole if answer == "replace" else added


def _with_proctors(term: Term, proctors: list[Proctor], report: Report) -> Term:
    new = roster.with_proctors(term, proctors)
    if missing := term.proctor.keys() - {proctor.id for proctor in proctors}:
        names = listed(proctor.name for proctor in term.by_name if proctor.id in missing)
        options = {"keep": "Keep them", "remove": "Remove them from this term"}
        if report.ask("others", f"The file doesn't list {names}.", options, "keep") == "remove":
            return roster.without_proctors(new, missing)
    return new


def _with_availability(term: Term, answers: list[Answer], report: Report) -> Term:
    new = _with_hand_answers(term, with_answers(term, answers, others_are_free=False), report)
    if silent := [proctor.name for proctor in new.by_name if proctor.availability is None]:
        question = f"There is no answer from {listed(silent)}."
        options = {
            "wait": "Give them no shifts until they answer",
            "free": "Count them as always free",
        }
        if report.ask("others", question, options, "wait") == "free":
            return new.with_settings(replace(new.settings, unanswered_are_free=True))
    return new


def _with_hand_answers(old: Term, new: Term, report: Report) -> Term:
    """A sick call is later news than the form that is being imported again."""
    restored = []
    for proctor in new.by_name:
        by_hand, in_file = proctor.answered_by_hand, proctor.availability or NEVER
        said = (old.proctor[proctor.id].availability or NEVER).within(by_hand)
        if said != in_file.within(by_hand):
            free = in_file.without(by_hand.windows).plus(said.windows)
            restored.append(replace(proctor, availability=free))
    if not restored:
        return new
    names = listed(proctor.name for proctor in restored)
    question = f"The file differs from the sick calls or times that you entered for {names}."
    options = {"keep": "Keep what I entered", "file": "Go by the file"}
    if report.ask("by-hand", question, options, "keep") == "keep":
        return roster.with_proctors(new, restored)
    overruled = (replace(new.proctor[proctor.id], answered_by_hand=NEVER) for proctor in restored)
    return roster.with_proctors(new, overruled)
