from proctor_local.domain.letters.content import letters
from proctor_local.domain.letters.sending import mark_as_sent, waiting_letters, with_printed
from proctor_local.domain.outlook.telling import (
    due_first,
    has_outdated_print,
    letters_to_chase,
    letters_worth_making,
)
from tests.builders import at, post, proctor, term

START = term(
    [proctor("Ann"), proctor("Bob"), proctor("Cy")],
    [post("first", at(0, 9)), post("second", at(1, 9))],
    "Ann:second Bob:first",
)
TO_ANN, TO_BOB, TO_CY = letters(START)


def names(chosen):
    return [letter.person.name for letter in chosen]


def test_people_without_shifts_get_no_letter_and_those_not_yet_told_come_first():
    ann_told = mark_as_sent(START, [TO_ANN], at(-1, 9))
    assert names(due_first(letters_worth_making(letters(ann_told)))) == ["Bob", "Ann"]


def test_whoever_works_soonest_is_chased_first():
    told = mark_as_sent(START, [TO_ANN, TO_BOB], at(-1, 9))
    assert names(letters_to_chase(told, letters(told))) == ["Bob", "Ann"]


def test_a_print_is_outdated_once_the_shifts_differ():
    printed = waiting_letters(with_printed(START, [TO_ANN]))
    to_ann_without_shifts = letters(START.with_shifts([]))[0]
    assert has_outdated_print(to_ann_without_shifts, printed)
    assert not has_outdated_print(TO_ANN, printed)
    assert not has_outdated_print(TO_CY, printed)
