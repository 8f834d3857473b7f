"""What a roster, or a timetable's column of names, does to the term's shifts."""

from collections.abc import Sequence
from dataclasses import replace

from proctor_local.domain.edits.staff import with_proctors
from proctor_local.domain.posts import Shift
from proctor_local.domain.rules.checking import clash
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import listed
from proctor_local.domain.work.recording import follow_hand_edit
from proctor_local.files.availability.columns import AvailabilityLayout
from proctor_local.files.report import ReadingReport
from proctor_local.files.roster.columns import columns_of_names
from proctor_local.files.roster.reader import read_roster
from proctor_local.files.tables.layout import Layout
from proctor_local.files.tables.matching import Directory


def with_roster(term: Term, shifts: Sequence[Shift], report: ReadingReport) -> Term:
    """It never changes who is recorded as having worked an exam."""
    term = with_proctors(term, report.newcomers)
    worked = {post.id for post in term.posts if term.has_begun(post.start) and term.taken_at(post)}
    if any(s.post_id in worked and not term.shift(s.proctor_id, s.post_id) for s in shifts):
        report.note("Exams that have been worked keep their people. Correct those in the Day grid.")
    new = [shift for shift in shifts if shift.post_id not in worked]
    options = {
        "no": "Unlocked, so that Assign can better it",
        "yes": "Locked, so that Assign and Repair keep it",
    }
    locked = report.ask("locked", "How should the roster come in?", options, "no") == "yes"
    periods = {term.post[shift.post_id].start for shift in new}
    others = {
        s for s in term.shifts if s.post_id not in worked and term.post[s.post_id].start in periods
    }
    others -= {term.shift(shift.proctor_id, shift.post_id) for shift in new}
    options = {"replace": "The roster replaces them", "add": "Keep them, and add the roster"}
    question = "The term has other shifts in the roster's periods."
    kept = (
        term.shifts - others
        if others and report.ask("others-shifts", question, options, "replace") == "replace"
        else term.shifts
    )
    fresh = [shift for shift in new if not term.shift(shift.proctor_id, shift.post_id)]
    after = follow_hand_edit(term, term.with_shifts({*kept, *fresh}))

    def double_booked(shift: Shift) -> bool:
        post = after.post[shift.post_id]
        return any(
            p is not post and clash(term.settings, p, post) for p in after.duties[shift.proctor_id]
        )

    # Two locks that overlap would stop Assign and Repair.
    locking = {
        shift for shift in new if locked and shift in after.shifts and not double_booked(shift)
    }
    return after.with_shifts(after.shifts - locking | {replace(s, locked=True) for s in locking})


def with_names_in_timetable(term: Term, layouts: Sequence[Layout], report: ReadingReport) -> Term:
    known = Directory(term.proctors)
    named = [
        (layout, found)
        for layout in layouts
        if layout.columns and (found := columns_of_names(layout, known))
    ]
    if not named:
        return term
    columns = listed(dict.fromkeys(layout.name_of(c) for layout, found in named for c in found))
    options = {"no": "No, only the exams", "yes": "Yes, bring their shifts too"}
    if (
        report.ask(
            "names", f"There are proctors' names under {columns}. Bring them in?", options, "no"
        )
        == "no"
    ):
        return term
    rosters = [
        AvailabilityLayout(o.sheet, o.header_row, o.columns | dict.fromkeys(found, "people"))
        for o, found in named
    ]
    unread = frozenset(entry.where for entry in report.left_out)
    own = replace(
        report, choices=replace(report.choices, skipped=unread), left_out=[], skipped_cells=set()
    )
    shifts = read_roster(rosters, term, own)
    report.left_out += (entry for entry in own.left_out if entry.where not in unread)
    return with_roster(term, shifts, report)
