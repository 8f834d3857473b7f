"""Undo and Redo, restarts, restoring a backup, and a clock that is wrong for a while."""

import re
from datetime import timedelta

from tests.web.machine.model import Model, act


class HistoryActs(Model):
    @act(2)
    def restart(self):
        self.desk.restart()

    def next_step(self, verb):
        step = getattr(self.desk.store, f"next_{verb}")("t")
        return self.pick(
            [step] if step and step.id > self.first_step and step.id in self.steps else []
        )

    def take_step(self, verb):
        """Undoes or redoes a step, unless the office is asked first. Gives whether it did."""
        answer = self.desk.step(verb)
        if answer.status_code == 200:
            assert re.search(
                "This reopens .*, which was closed|a time that has passed", answer.text
            )
        return answer.status_code == 303

    @act(7)
    def undo_or_redo(self):
        verb = self.pick(("undo", "undo", "redo"))
        step = self.next_step(verb)
        if not self.take_step(verb):
            return
        before, after, made_at = self.steps[step.id]
        (then, overruns), past = before if verb == "undo" else after, self.past()
        since = {stint for stint in self.worked if stint.start > made_at}
        # An exam that was put off, and has now been held, isn't paid for its first date as well.
        held_since = {stint.duty for stint in since}
        self.worked = {stint for stint in then if stint.duty not in held_since} | since
        self.overruns = dict(overruns)
        if verb == "undo":
            self.steps[step.id] = self.past(), past, self.desk.now
        else:
            self.steps[step.id] = past, self.past(), self.desk.now

    def state(self):
        return self.plan(), self.term.posts, self.term.proctors, self.desk.hr()

    @act(3)
    def undo_and_redo(self):
        self.next_step("undo")
        before, past = self.state(), self.past()
        step = self.desk.store.next_undo("t")
        if not self.take_step("undo"):
            return
        undone = self.recorded(), self.recorded_overruns()
        if not self.take_step("redo"):
            self.desk.store.redo("t", step.id)
        assert self.state() == before, "Undo followed by Redo gives back what was there"
        self.steps[step.id] = undone, past, self.desk.now

    @act(1)
    def restore(self):
        backup, before = self.desk.store.backups.make("by hand"), self.term
        self.revise()
        self.desk.post(f"/backups/{backup.path.stem}/restore")
        assert self.term == before

    @act(2)
    def wrong_clock(self):
        """The officer tries an edit and makes a backup, and then has the PC's clock put right."""
        path = f"proctors/{self.person().id}"
        self.desk.send(path, path, notes=f"Note {len(self.log)}")
        self.first_step = self.desk.store.next_undo("t").id
        backups = self.desk.store.backups
        latest = backups.make("by hand").path
        kept = {backup.path for backup in backups.all()}
        self.desk.clock_error = timedelta(days=self.pick((-365, -3, 365)))
        if self.random.random() < 0.5:
            self.desk.restart()
        if self.random.random() < 0.5:
            self.desk.confirm_clock()  # The wrong answer.
        self.desk.send(path, path, phone=f"555 {len(self.log)}")
        self.desk.post("/backups/")
        self.desk.clock_error = timedelta()
        self.desk.confirm_clock()
        self.first_step = self.desk.store.next_undo("t").id
        after = {backup.path for backup in self.desk.store.backups.all()}
        assert latest in after
        assert len(after) >= len(kept), "a wrong clock costs no backup"
