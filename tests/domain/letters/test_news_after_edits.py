from dataclasses import replace

from proctor_local.domain.edits import staff, timetable
from proctor_local.domain.letters.content import letters
from proctor_local.domain.letters.sending import mark_as_sent
from proctor_local.domain.posts import Shift
from tests.builders import at, post, proctor, term
from tests.domain.edits.examples import (
    ANN,
    BOB,
    LAW,
    MATH,
)


def test_after_sending_only_those_with_news_are_due():
    start = term(
        [ANN, BOB, proctor("Cy"), proctor("Di")],
        [MATH, LAW, post("c", at(1, 9))],
        "Ann:a Bob:b Di:c",
    )
    sent = mark_as_sent(start, letters(start), at(-9, 0))
    assert not any(letter.due for letter in letters(sent))
    edited = timetable.with_post(sent, replace(MATH, start=at(0, 9, 30)))
    edited = staff.without_proctors(edited, {"Bob"})
    edited = edited.with_shifts({*edited.shifts, Shift("Cy", "b")})
    news = {n.person.name: [c.label for c in n.changes] for n in letters(edited) if n.due}
    assert news == {"Ann": ["Changed"], "Bob": ["Cancelled"], "Cy": ["New"]}
