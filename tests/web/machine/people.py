"""Acts on people: their details and answers, leaving, and merging two records."""

import io
from dataclasses import replace
from zipfile import ZipFile

from proctor_local.domain.edits.asking import posts_to_confirm
from proctor_local.domain.work.register import register
from tests.web.machine.model import NAMES, Model, act, first_name


class PeopleActs(Model):
    @act(4)
    def delete_or_add_again(self):
        present = {first_name(proctor) for proctor in self.term.proctors}
        missing = sorted(name for name in set(NAMES) - present if self.present_name(name) == name)
        known = {stint.name for stint in self.worked} | self.told.keys()
        if missing and self.random.random() < 0.5:
            self.desk.send("proctors/new", "/new", name=missing[0], head="yes")
        elif missing:
            self.desk.hire(" ".join(missing))
        else:
            proctor = self.pick(p for p in self.term.by_name if p.name in known)
            if not proctor.other_records:
                self.desk.post(f"proctors/{proctor.id}/delete")

    @act(3)
    def change_details(self):
        proctor = self.person()
        changes = (
            {"proctor_class": self.pick(("rookie", "veteran"))},
            {"max_shifts": self.pick(("", "3"))},
            {"max_hours_week": self.pick(("", "7", "12"))},
            {"carpool": self.pick(("", "", "Car"))},
            {"name": f"{first_name(proctor)} {self.pick(('Lee', 'Roy'))}"},
        )
        path = f"proctors/{proctor.id}"
        assert self.desk.send(path, path, **self.pick(changes)).status_code == 303

    @act(1)
    def change_many(self):
        ticked = [self.person().id, self.person().id]
        change, value = self.pick((("max_hours_week", "10"), ("tag", "scribe"), ("veteran", "")))
        self.desk.post("proctors/change", ticked=ticked, change=change, value=value)

    @act(2)
    def leave(self):
        proctor, post = self.shift()
        day = post.day
        self.desk.get("")  # Earlier messages are shown, and so are out of the way.
        self.desk.post(f"proctors/{proctor.id}/leave", day=day)
        name = first_name(proctor)
        since = {s for s in self.worked if s.name == name and s.start.date() >= day}
        on_the_plan = since & {replace(s, own_start=None, own_end=None) for s in self.plan()}
        if day < self.desk.now.date() and on_the_plan:
            self.desk.send(self.desk.next_panel(), "No, mark them absent")
            self.accept_records_at({stint.duty for stint in since})
            assert not on_the_plan & self.worked, "nobody is paid after leaving"

    @act(2)
    def come_back(self):
        proctor = self.pick(each for each in self.term.by_name if each.left_on)
        self.desk.post(f"proctors/{proctor.id}/return")

    @act(2)
    def paint_answers(self):
        proctor, painted = self.person(), {"yes": [], "if_needed": []}
        for start in list(self.term.periods)[1:]:
            painted[self.pick(painted)].append(start.isoformat())
        self.desk.post(f"proctors/{proctor.id}/availability", **painted)

    @act(3)
    def import_answers(self):
        answers = ("Morning", "Afternoon", "Until 11", "8:30-14:30", "yes", "no", "if needed")
        days = self.random.sample(list(self.term.days), min(4, len(self.term.days)))
        header = ",".join(["Name", *map(str, days)])
        cells = ",".join([self.person().name, *(self.pick(answers) for _ in days)])
        self.desk.bring(f"{header}\n{cells}\n", kind="availability", others="free")

    def who_is_free_for_what(self):
        term = self.term
        return {
            (proctor.name, str(post), term.only_if_needed(proctor, post.window))
            for proctor in term.proctors
            for post in term.posts
            if term.may_hold(proctor, post)
        }

    @act(2)
    def export_and_import_answers(self):
        files = ZipFile(io.BytesIO(self.desk.get("export.zip").data))
        before = self.who_is_free_for_what()
        if "availability.csv" in files.namelist():
            self.confirm_if_ready(
                files.read("availability.csv").decode("utf-8-sig"), "availability"
            )
        assert self.who_is_free_for_what() == before, "an export says exactly who is free"

    @act(2)
    def answer_about_a_new_day(self):
        proctor = self.pick(p for p in self.term.by_name if posts_to_confirm(self.term, p))
        self.desk.post(f"proctors/{proctor.id}/asked", answer=self.pick(("yes", "no")))

    @act(1)
    def declare_distinct(self):
        self.desk.post(f"proctors/{self.person().id}/distinct", other=self.person().id)

    @act(2)
    def merge(self):
        """Two records that were never in different places at once, nor one there and one absent."""
        kept, gone = self.person(), self.person()
        places = {}
        for entry in register(self.term):
            if entry.payee.id in (kept.id, gone.id):
                places.setdefault(entry.exam.start, set()).add((entry.post_id, entry.absent))
        if kept is gone or len(self.term.proctors) < 5 or any(len(p) > 1 for p in places.values()):
            return
        assert self.desk.post(f"proctors/{kept.id}/merge", other=gone.id).status_code == 303
        for stint in [each for each in self.worked if each.name == first_name(gone)]:
            self.worked.remove(stint)
            both = [self.take(first_name(kept), stint.start), replace(stint, name=first_name(kept))]
            # Of two records of one duty, that with times of its own is believed.
            self.worked.add(max(filter(None, both), key=lambda s: bool(s.own_start or s.own_end)))
