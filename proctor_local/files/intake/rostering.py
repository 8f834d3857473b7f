"""What a roster, or a timetable's column of names, does to the term's shifts."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from proctor_local.domain.edits.staff import with_proctors
from proctor_local.domain.extras import OtherWork
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post, Shift
from proctor_local.domain.rules.checking import shifts_would_overlap
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import listed
from proctor_local.domain.work.duties import (
    duties_of,
    has_called_off,
    has_left_by,
    is_marked_absent,
)
from proctor_local.domain.work.recording import follow_hand_edit
from proctor_local.files.availability.columns import AvailabilityLayout
from proctor_local.files.report import ReadingReport
from proctor_local.files.roster.columns import columns_of_names
from proctor_local.files.roster.reader import read_roster
from proctor_local.files.tables.layout import Layout
from proctor_local.files.tables.matching import Directory

_MOST_NOTES = 10


def with_roster(term: Term, shifts: Sequence[Shift], report: ReadingReport) -> Term:
    """The term with a roster's shifts, and with the people in `report.newcomers`.

    The user is asked whether the shifts are locked, and whether they replace any other shifts in
    their periods. A post that has begun and has people is left as it is. So is what the office has
    said of a person since: an absence, a sick call, leaving or other work.
    """
    term = with_proctors(term, report.newcomers)
    worked = {post.id for post in term.posts if term.has_begun(post.start) and term.taken_at(post)}
    if any(s.post_id in worked and not term.shift(s.proctor_id, s.post_id) for s in shifts):
        report.note("Exams that have been worked keep their people. Correct those in the Day grid.")
    listed_shifts = [shift for shift in shifts if shift.post_id not in worked]
    passed_over = _shifts_passed_over(term, listed_shifts, worked, report)
    incoming = [shift for shift in listed_shifts if shift not in passed_over]
    options = {
        "no": "Unlocked, so that Assign can better it",
        "yes": "Locked, so that Assign and Repair keep it",
    }
    locked = report.ask("locked", "How should the roster come in?", options, "no") == "yes"
    stand_ins = _stand_ins(term, incoming, passed_over)
    kept = term.shifts - _shifts_to_replace(term, incoming, worked, stand_ins, report)
    added = [shift for shift in incoming if not term.shift(shift.proctor_id, shift.post_id)]
    new = follow_hand_edit(term, term.with_shifts({*kept, *added}))
    return _with_locks(new, incoming) if locked else new


def _shifts_passed_over(
    term: Term, shifts: Sequence[Shift], worked_post_ids: set[str], report: ReadingReport
) -> set[Shift]:
    """The roster's new shifts whose people can't work then. The report names them."""
    passed_over = {}
    called_off = {}
    for shift in shifts:
        if term.shift(shift.proctor_id, shift.post_id):
            continue
        proctor = term.proctor[shift.proctor_id]
        post = term.post[shift.post_id]
        if reason := _why_passed_over(term, proctor, post, worked_post_ids):
            passed_over[shift] = f"{proctor.name} {reason}, so is not put in {post}."
        elif has_called_off(term, proctor, post.window):
            called_off[shift] = proctor.name
    for sentence in list(passed_over.values())[:_MOST_NOTES]:
        report.note(sentence)
    if len(passed_over) > _MOST_NOTES:
        report.note(f"{len(passed_over) - _MOST_NOTES} more shifts are left out for such reasons.")
    if called_off:
        names = listed(dict.fromkeys(called_off.values()))
        question = f"The roster has {names} at times when you entered that they can't come."
        options = {"keep": "Leave those shifts out", "file": "Go by the roster"}
        if report.ask("called-off", question, options, "keep") == "keep":
            return {*passed_over, *called_off}
    return set(passed_over)


def _why_passed_over(term: Term, proctor: Proctor, post: Post, worked_post_ids: set[str]) -> str:
    """Why no roster can put the proctor in the post, as words that follow their name, or ""."""
    if has_left_by(proctor, post.day):
        return "has left by then"
    if is_marked_absent(term, proctor.id, post.window):
        return "is marked absent then"
    for duty in duties_of(term, proctor.id):
        if isinstance(duty, OtherWork):
            if duty.window.overlaps(term.settings.on_duty(post)):
                return f"is at {duty.name} then"
        elif duty.id in worked_post_ids and duty.start == post.start:
            return f"worked in {duty.place} then"
    return ""


def _stand_ins(term: Term, incoming: Sequence[Shift], passed_over: set[Shift]) -> set[Shift]:
    """The term's shifts that fill the seats of those in the roster who can't work then."""
    in_roster = {(shift.proctor_id, term.post[shift.post_id].start) for shift in incoming}
    stand_ins = set()
    for post_id, seats in Counter(shift.post_id for shift in passed_over).items():
        start = term.post[post_id].start
        there = [
            shift for shift in term.staff[post_id] if (shift.proctor_id, start) not in in_roster
        ]
        stand_ins.update(there[:seats])
    return stand_ins


def _shifts_to_replace(
    term: Term,
    incoming: Sequence[Shift],
    worked_post_ids: set[str],
    stand_ins: set[Shift],
    report: ReadingReport,
) -> set[Shift]:
    """The term's other shifts in the roster's periods, or none if the user wants them kept."""
    periods = {term.post[shift.post_id].start for shift in incoming}
    others = {
        shift
        for shift in term.shifts
        if shift.post_id not in worked_post_ids and term.post[shift.post_id].start in periods
    }
    others -= stand_ins
    others -= {term.shift(shift.proctor_id, shift.post_id) for shift in incoming}
    options = {"replace": "The roster replaces them", "add": "Keep them, and add the roster"}
    question = "The term has other shifts in the roster's periods."
    if others and report.ask("others-shifts", question, options, "replace") == "replace":
        return others
    return set()


def _with_locks(term: Term, shifts: Sequence[Shift]) -> Term:
    """The term with these shifts locked, except any that overlap another of the same person's.

    Two locked shifts that overlap would stop Assign and Repair.
    """

    def is_double_booked(shift: Shift) -> bool:
        post = term.post[shift.post_id]
        others = [other for other in term.duties[shift.proctor_id] if other is not post]
        return any(shifts_would_overlap(term.settings, other, post) for other in others)

    to_lock = {shift for shift in shifts if shift in term.shifts and not is_double_booked(shift)}
    locked = {replace(shift, locked=True) for shift in to_lock}
    return term.with_shifts((term.shifts - to_lock) | locked)


def with_names_in_timetable(term: Term, layouts: Sequence[Layout], report: ReadingReport) -> Term:
    """The term with the shifts in a timetable's columns of names, if the user wants them."""
    known = Directory(term.proctors)
    rosters = []
    headers: list[str] = []
    for layout in layouts:
        if not layout.described and (name_columns := columns_of_names(layout, known)):
            columns = layout.columns | dict.fromkeys(name_columns, "people")
            rosters.append(AvailabilityLayout(layout.sheet, layout.header_row, columns))
            headers += map(layout.name_of, name_columns)
    if not rosters:
        return term
    question = f"There are proctors' names under {listed(dict.fromkeys(headers))}. Bring them in?"
    options = {"no": "No, only the exams", "yes": "Yes, bring their shifts too"}
    if report.ask("names", question, options, "no") == "no":
        return term
    return with_roster(term, _read_again_as_roster(rosters, term, report), report)


def _read_again_as_roster(
    rosters: Sequence[AvailabilityLayout], term: Term, report: ReadingReport
) -> list[Shift]:
    """The shifts in a timetable, without reading or listing again the rows that it left out."""
    already_left_out = frozenset(row.where for row in report.left_out)
    choices = replace(report.choices, skipped=already_left_out)
    # The copy shares the report's notes, questions, faults and newcomers.
    second_report = replace(report, choices=choices, left_out=[], skipped_cells=set())
    shifts = read_roster(rosters, term, second_report)
    report.left_out += [row for row in second_report.left_out if row.where not in already_left_out]
    return shifts
