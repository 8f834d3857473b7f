"""A term that is started in the app gets the usual weights, but keeps those the office chose."""

from dataclasses import replace

import pytest

from proctor_local.domain.settings import USUAL_WEIGHTS, ByClass, Preset, Weights
from proctor_local.files.folder import read_folder, term_files
from proctor_local.sample import sample_term
from tests.builders import at, post, proctor, term, with_settings

FIVE, FIFTEEN = ByClass(5, 5, 5), ByClass(15, 15, 15)


def started(office, path, name):
    office.post(path, name=name)
    return next(office.store.term(e.id) for e in office.store.terms() if e.name == name)


def test_a_blank_term_and_the_sample_have_the_usual_weights_and_a_stored_term_its_own(visit):
    office = visit(term([], []))
    assert (USUAL_WEIGHTS.trip, USUAL_WEIGHTS.shifts_spread) == (3, FIFTEEN)
    assert started(office, "/terms/", "June").settings.weights == USUAL_WEIGHTS
    assert sample_term().settings.weights == USUAL_WEIGHTS
    assert office.term.settings.weights.shifts_spread == FIVE


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({}, FIFTEEN),
        ({"weights": Weights(trip=3)}, FIFTEEN),
        ({"weights": Weights(shifts_spread=ByClass(5, 5, 8))}, ByClass(5, 5, 8)),
        ({"preset": Preset.CLASSIC}, FIVE),
    ],
)
def test_the_next_term_replaces_only_an_untouched_weight(visit, settings, expected):
    office = visit(term([], [], **settings))
    assert started(office, "next", "June").settings.weights.shifts_spread == expected


def test_a_weight_that_the_office_set_back_to_five_carries_over(visit):
    office = visit(term([], []))
    june = started(office, "/terms/", "June")
    weights = replace(june.settings.weights, shifts_spread=FIVE)
    office.store.change(june.id, "Weigh", lambda old: with_settings(old, weights=weights))
    assert started(office, f"/terms/{june.id}/next", "July").settings.weights == weights


@pytest.mark.parametrize(
    ("weight", "read_back"), [(FIFTEEN, FIFTEEN), (FIVE, FIVE), (ByClass(9, 8, 7), FIVE)]
)
def test_the_weight_of_uneven_shifts_is_exported_if_it_is_one_number(tmp_path, weight, read_back):
    exported = term([proctor("Ann")], [post("a", at(0, 9))], weights=Weights(shifts_spread=weight))
    files = term_files(exported)
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    assert ("settings.csv" in files) == (read_back != FIVE)
    assert read_folder(tmp_path).settings.weights.shifts_spread == read_back
