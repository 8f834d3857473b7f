"""The answer "only if needed" is shown, kept and replaced wherever people's answers change."""

from dataclasses import replace

import pytest

from proctor_local.domain.availability import NEVER, Availability, Window
from proctor_local.domain.edits.staff import cant_come, next_term
from proctor_local.domain.edits.twins import merge_proctors
from proctor_local.reports.day_pack import day_pack
from proctor_local.reports.grids import schedule_by_class
from tests.builders import answers_at, at, post, proctor, term

PERIODS = [at(0, 9), at(0, 14), at(1, 9), at(1, 14)]
POSTS = [post(name, start) for name, start in zip("abcd", PERIODS, strict=True)]
HEADER = "Name," + ",".join(f"{period:%Y-%m-%d %H:%M}" for period in PERIODS)
WORDS = {"x": "yes", "?": "if needed", "-": "no"}


def answering(name, letters, *, by_hand=False):
    def times(*wanted):
        return Availability.from_answers(
            {period: letter in wanted for period, letter in zip(PERIODS, letters, strict=True)}
        )

    return replace(
        proctor(name),
        availability=times("x", "?"),
        if_needed=times("?"),
        answered_by_hand=times(*WORDS) if by_hand else NEVER,
    )


def anns(staffed):
    return answers_at(staffed.proctor["Ann"], PERIODS)


def paint(office, **indexes):
    sent = {key: [PERIODS[index].isoformat() for index in indexes[key]] for key in indexes}
    office.post("proctors/Ann/availability", **sent)


def preview(office, letters):
    cells = ",".join(WORDS[letter] for letter in letters)
    return office.upload("availability", f"{HEADER}\nAnn,{cells}\n")


def test_a_painted_answer_replaces_any_other_and_is_undone_and_stored(desk):
    desk.store.remove("t")
    desk.store.add(term([proctor("Ann")], POSTS), "Start")
    paint(desk, if_needed=[0, 1, 2])
    assert anns(desk.term) == "???-"
    paint(desk, yes=[0], no=[1])
    assert anns(desk.term) == "x-?-"
    desk.restart()
    assert anns(desk.term) == "x-?-"
    assert desk.get("proctors/Ann").text.count('data-answer="if_needed"') == 1
    assert "2 periods 1 only if needed" in desk.words("proctors/")
    desk.step("undo")
    assert anns(desk.term) == "???-"


def test_the_preview_tells_each_change_of_answer(visit):
    office = visit(term([proctor("Ann")], POSTS))
    first = preview(office, "x??-")
    assert "Ann: free for 3 of 4 periods (2 only if needed)" in office.words(first)
    office.confirm(first)
    assert (
        "Ann: now free on Mon 14 Apr at 14:00 and free only if needed on Mon 14 Apr at 09:00"
        in office.words(preview(office, "?x?-"))
    )


@pytest.mark.parametrize(("painted", "in_file"), [("?x--", "xx--"), ("xx--", "?x--")])
@pytest.mark.parametrize("choice", ["keep", "file"])
def test_a_file_overrules_a_painted_answer_only_if_told_to(visit, painted, in_file, choice):
    office = visit(term([answering("Ann", painted, by_hand=True)], POSTS))
    address = preview(office, in_file)
    assert "times that you entered for Ann" in office.words(address)
    office.post(address, what="answer", question="by-hand", answer=choice)
    office.confirm(address)
    assert anns(office.term) == (painted if choice == "keep" else in_file)


def test_calling_off_clears_if_needed_except_for_a_shift_that_is_still_worked():
    ann = answering("Ann", "????")
    after = cant_come(term([ann], POSTS, "Ann:a"), ann, Window(at(0, 10), at(1, 5)))
    assert anns(after) == "?-??"
    assert after.proctor["Ann"].if_needed.covers(POSTS[0].window)


@pytest.mark.parametrize(
    ("one", "other", "by_hand", "merged"),
    [("??x-", "x-??", False, "x?x?"), ("??x-", "x-??", True, "??x-")],
)
def test_merged_records_keep_the_more_willing_answer_unless_one_was_painted(
    one, other, by_hand, merged
):
    ann, twin = answering("Ann", one, by_hand=by_hand), answering("Anne", other)
    both = term([ann, twin], POSTS)
    assert anns(merge_proctors(both, ann, twin)) == merged
    assert answers_at(merge_proctors(both, twin, ann).proctor["Anne"], PERIODS) == merged


def test_the_next_term_starts_without_if_needed():
    ann = answering("Ann", "????")
    following = next_term(term([ann], POSTS), "June", {"Ann": ann.proctor_class})
    assert following.proctor["Ann"].if_needed == NEVER


def test_the_printed_schedule_marks_shifts_offered_only_if_needed():
    def printed(letters):
        return schedule_by_class(term([answering("Ann", letters)], POSTS, "Ann:a Ann:b"))

    assert printed("x?--").tables[-1].rows == [["Ann", "GYM", "GYM*", None, None]]
    assert "only if needed" in printed("x?--").notes[-1]
    assert "only if needed" not in printed("xx??").notes[-1]


def test_the_standby_list_says_who_is_free_only_if_needed():
    pack = day_pack(term([answering("Ann", "x?--")], POSTS), PERIODS[0].date())
    assert pack.tables[-1].rows == [("09:00", "Ann"), ("14:00", "Ann (only if needed)")]
