"""Every edit that the app offers, at random, while the clock moves, against a plain model."""

import pytest

from proctor_local.reports import pdf
from tests.web.machine import Machine

STEPS = 100
# Every route that takes a POST and is not in the machine, under the reason why.
LEFT_OUT = {
    "It changes no term.": (
        *("program.quit_app", "program.alive", "program.goodbye", "terms.choose"),
        *("downloads.cancel", "reports.make", "backups.make", "backups.second_folder"),
        *("hiring.start", "hiring.cancel", "hiring.make", "importing.upload", "importing.choose"),
        *("assign.start", "assign.start_repair", "assign.stop", "assign.discard"),
    ),
    "It makes or deletes a whole term, and the machine runs one.": (
        *("terms.create", "terms.sample", "terms.follow", "terms.delete"),
    ),
    "It leads to `backups.restore`, which is in the machine.": ("backups.upload",),
    "It ends a trial, in which nothing counts as worked. The machine's term is real.": (
        "assign.end_trial",
    ),
}


@pytest.fixture(autouse=True)
def quick_printer(monkeypatch):
    monkeypatch.setattr(pdf, "letters_pdf", lambda *_, **__: pdf.Pdf(b"", ""))


def pytest_generate_tests(metafunc):
    if "seed" in metafunc.fixturenames:
        metafunc.parametrize("seed", range(metafunc.config.getoption("terms")))


def test_the_past_the_pay_and_the_letters_stay_true_whatever_is_done(tmp_path, seed):
    machine = Machine(tmp_path, seed)
    try:
        for _ in range(STEPS):
            machine.step()
        machine.check_that_the_pages_agree(machine.desk.hr())
    finally:
        machine.desk.store.close()
        print("The last acts:", *machine.log[-12:])
    assert len(machine.steps) > 20


def test_the_machine_makes_every_edit_that_the_app_offers(tmp_path_factory):
    left_out = {endpoint for endpoints in LEFT_OUT.values() for endpoint in endpoints}
    changed_a_term = set()
    for seed in range(20):
        machine = Machine(tmp_path_factory.mktemp("office"), seed)
        for _ in range(STEPS):
            machine.step(check=False)
        machine.desk.store.close()
        routes = machine.desk.app.url_map.iter_rules()
        offered = {route.endpoint for route in routes if "POST" in route.methods}
        changed_a_term |= machine.desk.reached
        if offered <= changed_a_term | left_out:
            break
    assert offered - changed_a_term - left_out == set()
    assert left_out <= offered - changed_a_term
