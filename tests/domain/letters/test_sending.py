"""What counts as news once letters have been printed or sent."""

from dataclasses import replace

from proctor_local.domain.edits.twins import merge_proctors
from proctor_local.domain.letters import letters
from proctor_local.domain.letters.sending import mark_as_sent, with_printed
from proctor_local.domain.posts import Shift
from tests.builders import at, post, proctor, term

FIRST, SECOND = post("a", at(0, 9)), post("b", at(1, 9))


def all_sent(staffed):
    return mark_as_sent(staffed, letters(staffed), at(-9, 0))


def test_the_same_shift_under_a_new_id_is_no_news():
    sent = all_sent(term([proctor("Ann")], [FIRST], "Ann:a"))
    posts = (replace(FIRST, id="afresh"),)
    reimported = replace(sent, posts=posts, shifts=frozenset([Shift("Ann", "afresh")]))
    assert [letter.changes for letter in letters(reimported)] == [[]]


def test_a_merged_person_is_told_of_a_lost_shift_only_once():
    ann, twin = proctor("Ann"), proctor("Anne")
    sent = all_sent(term([ann, twin], [FIRST, SECOND], "Ann:a Anne:b"))
    shortened = merge_proctors(sent, ann, twin).with_shifts([Shift("Ann", "a")])
    (letter,) = letters(shortened)
    assert [change.label for change in letter.changes] == ["Cancelled"]
    assert [letter.due for letter in letters(all_sent(shortened))] == [False]


def test_a_print_is_outdated_only_by_a_change_to_a_shift_still_to_come():
    staffed = term([proctor("Ann")], [FIRST, SECOND], "Ann:a Ann:b")
    changed = with_printed(staffed, letters(staffed)).with_shifts([Shift("Ann", "b")])
    assert letters(changed, at(0, 8))[0].outdates_the_print
    assert not letters(changed, at(0, 9))[0].outdates_the_print
