from dataclasses import replace

from proctor_local.domain.availability import Window
from proctor_local.domain.edits.other_work import (
    is_duplicate_work,
    participant_ids,
)
from proctor_local.domain.extras import OtherWork
from proctor_local.domain.work.duties import why_away
from tests.builders import at, proctor, term

ANN = proctor("Ann")
BOB = proctor("Bob", left_on=at(1, 0).date())
TRAINING = OtherWork("Training", Window(at(0, 9), at(0, 12)), people=("Abe", "Bob"))
APRIL = replace(term([ANN, BOB], []), other_work=(TRAINING,))


def test_someone_is_employed_until_their_first_day_away():
    assert why_away(APRIL, BOB, TRAINING.window) == ""
    assert why_away(APRIL, BOB, Window(at(1, 9), at(1, 10))) == "has left by then"


def test_a_deleted_person_stays_in_work_that_is_edited():
    assert participant_ids(APRIL, [ANN], TRAINING) == ("Abe", "Ann")
    assert participant_ids(APRIL, [ANN], None) == ("Ann",)


def test_work_is_a_duplicate_if_only_its_id_differs():
    assert is_duplicate_work(APRIL, replace(TRAINING, id="new"))
    assert not is_duplicate_work(APRIL, replace(TRAINING, id="new", place="Gym"))
