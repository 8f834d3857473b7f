"""A small term, before and after an edit, whose figures were worked out by hand."""

from dataclasses import replace

from proctor_local.domain.edits import staff
from proctor_local.domain.posts import Exam, Role, Shift
from proctor_local.domain.settings import Office
from proctor_local.reports import pdf
from proctor_local.reports.catalogue import REPORTS
from tests.builders import RATES, at, pdf_text, post, proctor, term

PEOPLE = [
    proctor(
        "Ann Lee", "veteran", head=True, carpool="Red", phone="555-1", address="2 Elm St\nTown"
    ),
    proctor("Bob Ray", carpool="Red"),
    proctor("Cy Poe", "rookie"),
]
POSTS = [
    post("a", at(0, 9), room="North", seats=2, exams=(Exam("MATH 1", 180, 70),)),
    post("h", at(0, 14), room="", role=Role.HEAD),
    post("e", at(0, 19), 120, "Arts", "12"),
]
BEFORE = term(
    PEOPLE, POSTS, "Ann:a Ann:h Ann:e", rates=RATES, office=Office("Exams", phone="555-9")
)
# Bob joins Ann in the morning, and Cy takes her evening.
AFTER = BEFORE.with_shifts(
    {*BEFORE.shifts - {Shift("Ann", "e")}, Shift("Bob", "a"), Shift("Cy", "e")}
)


def printed(key, staffed):
    """The text of the PDF of one of `REPORTS`."""
    kind = REPORTS[key]
    return pdf_text(pdf.report_pdf(staffed, kind.title, kind.report(staffed)).data)


def renamed(name):
    """The term `BEFORE`, with another name for Ann."""
    ann = PEOPLE[0]
    return staff.with_proctors(BEFORE, [replace(ann, person=replace(ann.person, name=name))])
