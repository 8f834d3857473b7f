"""Reading a roster that was made by hand as shifts at the term's posts."""

from collections.abc import Sequence

from proctor_local.domain.edits.staff import unused_staff_ids
from proctor_local.domain.people import Person, Proctor
from proctor_local.domain.posts import Shift
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import counted, listed
from proctor_local.files.availability.columns import AvailabilityLayout
from proctor_local.files.cells.values import whole_name
from proctor_local.files.opening.limits import FileError
from proctor_local.files.report import ReadingReport
from proctor_local.files.roster.columns import place_test
from proctor_local.files.roster.entries import RosterEntry, read_entries
from proctor_local.files.roster.posts import PostFinder
from proctor_local.files.tables.layout import Row, RowFault
from proctor_local.files.tables.matching import (
    NOT_A_PROCTOR,
    Directory,
    Identity,
    identify,
    name_key,
    person_question_key,
)

_MOST_NAMES_LISTED = 12


def read_roster(
    layouts: Sequence[AvailabilityLayout], term: Term, report: ReadingReport
) -> list[Shift]:
    """The roster's shifts, unlocked. The people that it adds go into `report.newcomers`.

    A shift that breaks a rule is kept, for the Problems page to show.
    """
    if not term.posts:
        raise FileError("the term has no exams yet. Import the timetable first.")
    known = Directory(term.proctors)
    is_place = place_test(term)
    entries = [e for layout in layouts for e in read_entries(layout, known, is_place, report)]
    post_finder = PostFinder(term, entries, report)
    proctors, strangers = _identify_people(entries, known, report)
    proctors |= _offer_to_add(strangers, term, report)
    shifts = []
    faulty_rows = set()
    for entry in entries:
        where = entry.row.where
        proctor = proctors.get(entry.who)
        if proctor is None:
            report.leave_out(where, str(entry.who), NOT_A_PROCTOR)
            continue
        try:
            post = post_finder.take_seat(entry)
        except RowFault as error:
            if where not in faulty_rows:
                faulty_rows.add(where)
                report.faults.append(error.fault)
            continue
        if post is None:
            report.leave_out(where, str(entry.who), "no such room or sitting")
        else:
            shifts.append(Shift(proctor.id, post.id))
            report.used.add(where)
    return list(dict.fromkeys(shifts))


def _identify_people(
    entries: Sequence[RosterEntry], known: Directory, report: ReadingReport
) -> tuple[dict[Identity, Proctor], list[Identity]]:
    """The proctor for each person who is recognised, and the people who are nobody in the term.

    A person is in neither while the question about who they are is unanswered.
    """
    first_rows: dict[Identity, Row] = {}
    for entry in entries:
        first_rows.setdefault(entry.who, entry.row)
    proctors = {}
    strangers = []
    for who, row in first_rows.items():
        if proctor := identify(row, who, known, "Someone else", report, key=str(who)):
            proctors[who] = proctor
            continue
        question = report.questions.get(person_question_key(str(who)))
        if question is None or question.answer:
            strangers.append(who)
    return proctors, strangers


def _offer_to_add(
    strangers: list[Identity], term: Term, report: ReadingReport
) -> dict[Identity, Proctor]:
    """Asks whether to add the strangers to the term, and if so gives each one's new proctor.

    Strangers with the same name become one proctor. The new proctors go into `report.newcomers`.
    """
    if not strangers:
        return {}
    names = {name_key(str(who)): whole_name(str(who)) for who in strangers}
    how_many = counted(len(names), "name is", "names are")
    listing = listed(sorted(names.values()), _MOST_NAMES_LISTED)
    question = f"{how_many} nobody in this term: {listing}."
    options = {"add": "Add them as proctors", "none": "Leave their shifts out"}
    if report.ask("person:new", question, options) != "add":
        return {}
    staff_ids = unused_staff_ids(term)
    newcomers = {key: Proctor(Person(name), next(staff_ids)) for key, name in names.items()}
    report.newcomers += newcomers.values()
    return {who: newcomers[name_key(str(who))] for who in strangers}
