"""A state machine: an officer who makes every edit at random, and a model that the app is held to.

`model` has the plain account of what was worked and told, and `checks` compares the app with it.
Each other module has the acts of one kind. An act makes an edit, and says what it does to the past.
"""

from tests.web.machine.checks import Checks
from tests.web.machine.history import HistoryActs
from tests.web.machine.letters import LetterActs
from tests.web.machine.model import NAMES, RATES, NothingToPickError
from tests.web.machine.pay import PayActs
from tests.web.machine.people import PeopleActs
from tests.web.machine.places import PlaceActs
from tests.web.machine.timetable import TimetableActs
from tests.web.machine.work import WorkActs


class Machine(
    Checks, WorkActs, TimetableActs, PlaceActs, PeopleActs, PayActs, LetterActs, HistoryActs
):
    def __init__(self, folder, seed):
        super().__init__(folder, seed)
        self.desk.hire(" ".join(NAMES))
        for kind, hourly in RATES.items():
            self.desk.rate(hourly, kind=kind)
        self.bring_first_timetables()
        self.desk.run("assign")
        self.first_step = self.desk.store.next_undo("t").id
        members = ((name, getattr(Machine, name)) for name in dir(Machine))
        self.weights = {name: act.weight for name, act in members if hasattr(act, "weight")}

    def step(self, *, check=True):
        (name,) = self.random.choices(list(self.weights), list(self.weights.values()))
        self.log.append(name)
        before, latest = self.past(), self.desk.store.next_undo("t").id
        post_ids = set(self.term.post)
        try:
            getattr(self, name)()
        except NothingToPickError:
            return
        if check:
            self.check()
        if post_ids != set(self.term.post):
            self.follow_joined_posts()
        step = self.desk.store.next_undo("t")
        if name not in ("undo_or_redo", "undo_and_redo", "restore") and step.id != latest:
            self.steps[step.id] = before, self.past(), self.desk.now
