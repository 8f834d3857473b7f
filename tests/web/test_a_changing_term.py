"""Every edit that the app offers, at random, while the clock moves, against a plain model."""

import re
from dataclasses import replace
from datetime import timedelta
from random import Random

import pytest

from proctor_local.domain.work.register import register
from proctor_local.domain.work.worked_time import worked_window
from proctor_local.reports import pdf
from tests.builders import answers_at, at
from tests.web.desk import Desk, row
from tests.web.term_model import MINUTE, NAMES, RATES, Model, Worked

HOURS = (9, 13, 18)
NO_EDITS = {
    *("program.quit_app", "downloads.cancel", "reports.make", "backups.make", "backups.upload"),
    *("hiring.start", "hiring.cancel", "hiring.make", "assign.stop", "assign.discard"),
    *("terms.create", "terms.sample", "terms.choose", "terms.follow", "terms.delete"),
    *("assign.end_trial", "rooms.add_need", "rooms.delete_need"),
    *("program.alive", "program.goodbye", "backups.second_folder", "clock.look_again"),
}
# tests/web/screens/test_exam_days.py holds these to the pay and letters of the past.
EVENTS = {
    *("events.move_day", "events.overran", "events.chain", "rooms.group", "rooms.accept_grouping"),
    *("staff.change_many", "staff.merge", "staff.distinct", "staff.asked", "staff.reply"),
}
# These are meant to change pay. tests/domain/pay/plain_model.py has a model for them.
PAY_EDITS = {
    *("pay_rules.edit", "pay_rules.delete", "rates.delete", "other_work.add", "other_work.edit"),
    *("other_work.cancel", "other_work.add_sum", "other_work.delete_sum"),
}


def act(weight):
    def weighed(method):
        method.weight = weight
        return method

    return weighed


class Machine(Model):
    def __init__(self, folder, seed):
        super().__init__(Desk(folder, at(0, 7)))
        self.random = Random(seed)
        self.files = {
            "main": {f"C {n}": self.sitting() for n in range(12)},
            "sae": {f"C {n}": self.sitting() | {"room": f"L{n}", "role": "sae"} for n in range(2)},
        }
        self.desk.hire(NAMES)
        for kind, hourly in RATES.items():
            self.desk.rate(hourly, kind=kind)
        for name in self.files:
            self.bring(name, "add")
        self.desk.run("assign")
        self.waiting, self.tellings = {}, []
        self.steps, self.floor = {}, self.desk.store.next_undo("t").id

    # What the office could pick from
    def pick(self, items):
        return self.random.choice(list(items))

    def moment(self):
        return at(self.random.randrange(12), self.pick(HOURS))

    def sitting(self):
        minutes, seats = self.pick((60, 120, 180)), self.pick((1, 2))
        return {
            "start": self.moment(),
            "minutes": minutes,
            "room": self.pick("123"),
            "seats": seats,
        }

    def post(self):
        return self.pick(self.desk.term.posts)

    def person(self):
        return self.pick(self.desk.term.by_name)

    def shift(self):
        return self.pick((p, post) for post in self.term.posts for p in self.term.proctors_at(post))

    def step(self):
        weights = {name: f.weight for name, f in vars(Machine).items() if hasattr(f, "weight")}
        (name,) = self.random.choices(list(weights), list(weights.values()))
        before, latest = set(self.worked), self.desk.store.next_undo("t").id
        try:
            getattr(self, name)()
        except IndexError:
            return  # There was nothing to pick.
        step = self.desk.store.next_undo("t")
        if name not in ("undo_or_redo", "restore") and step.id != latest:
            self.steps[step.id] = before, set(self.worked)
        self.check()

    def bring(self, name, others):
        rows = [row(course, **sitting) for course, sitting in self.files[name].items()]
        preview = self.desk.preview(rows, f"{self.random.randrange(99)}.csv")
        while questions := self.desk.unanswered(preview):
            answer = others if questions[0] == "others" else self.pick(("mine", "file"))
            self.desk.answer(preview, questions[0], answer)
        assert self.desk.confirm(preview).status_code == 303

    @act(9)
    def wait(self):
        coming = self.plan() - self.over(self.plan())
        self.desk.now += timedelta(hours=self.pick((1, 3, 5, 20, 30)))
        self.worked |= self.over(coming)

    @act(2)
    def restart(self):
        self.desk.restart()

    # The three acts that change the past
    @act(4)
    def attendance(self):
        entry = self.pick(e for e in register(self.term) if e.exam.start <= self.desk.now)
        path = f"attendance/{entry.post_id}/{entry.payee.id}/{{}}?day={entry.exam.start.date()}"
        kind, name = self.pick(("absent", "as-planned", "times")), entry.payee.name
        if entry.absent and any((w.name, w.start) == (name, entry.exam.start) for w in self.worked):
            return
        report = worked_window(self.term, replace(entry, actual=None)).start
        worked = Worked(name, *entry.exam, report, entry.exam.end, entry.role.value, entry.post_id)
        if kind == "times":
            until = entry.exam.end + self.pick((-30, 45, 150)) * MINUTE
            worked = replace(worked, paid_from=entry.exam.start, paid_until=until)
            typed = {"start": f"{worked.paid_from:%H:%M}", "end": f"{until:%H:%M}"}
        path = path.format(kind)
        answer = (
            self.desk.send(path, "/times", **typed) if kind == "times" else self.desk.post(path)
        )
        if answer.status_code == 303:
            self.take(name, entry.exam.start)
            self.worked |= set() if kind == "absent" else {worked}

    @act(5)
    def reassign(self):
        proctor, post = self.person(), self.post()
        holder = self.pick([None, *self.term.proctors_at(post)])
        answer = self.desk.post(
            "moves", proctor=proctor.id, post=post.id, replacing=holder and holder.id
        )
        if answer.status_code == 200:
            answer = self.desk.send(answer, "Override")
        if answer.status_code == 303 and post.start <= self.desk.now:
            self.take(holder and holder.name, post.start)
            old, new = self.take(proctor.name, post.start), self.planned(proctor.name, post)
            timed = old and old.paid_from == old.start
            self.worked.add(
                replace(new, paid_from=old.paid_from, paid_until=old.paid_until) if timed else new
            )

    @act(3)
    def take_off(self):
        proctor, post = self.shift()
        how = self.pick(("remove", "cant-come"))
        self.desk.post(f"shifts/{post.id}/{proctor.id}/{how}", span=self.pick(("shift", "day")))
        self.take(proctor.name, post.start)

    @act(1)
    def absent_since(self):
        proctor, post = self.shift()
        if post.start <= self.desk.now:
            self.desk.post(f"proctors/{proctor.id}/worked-since?begun={post.id}")
            self.take(proctor.name, post.start)

    def with_companions(self, post):
        there = [
            p for p in self.term.periods[post.start] if p.building == post.building and p != post
        ]
        by_rule = [other for other in there if other.origin == "rule"]
        alone = all(p in by_rule or p.role in ("head", "float") for p in there)
        return [post, *(by_rule if alone and post.origin != "rule" else [])]

    def not_held(self, post):
        for each in self.with_companions(post):
            for name in self.workers(each):
                self.take(name, each.start)

    @act(6)
    def edit_exam(self):
        post, held, now = self.post(), self.pick(("yes", "no")), self.desk.now
        start = self.pick((post.start, post.start, post.start + 30 * MINUTE, self.moment()))
        minutes = self.pick((post.minutes, 60, 270))
        names, end = self.workers(post), start + minutes * MINUTE
        taken = {(e.payee.name, e.exam.start) for e in register(self.term)}
        if start != post.start and any((name, start) in taken for name in NAMES.split()):
            return
        asked = names and post.start <= now and (start.date() != post.day or start > now)
        if asked and held == "yes":
            pass
        elif post.start <= now < start:
            self.not_held(post)
        elif post.start <= now:
            for old in [self.take(name, post.start) for name in names]:
                later = start - post.start
                was_end, until = old.end + later, old.paid_until + later
                new_end = end if minutes != post.minutes else was_end
                until = new_end if until == was_end or was_end < until < new_end else until
                self.worked.add(
                    Worked(
                        old.name, start, new_end, old.paid_from + later, until, old.role, post.id
                    )
                )
        elif start <= now:
            self.worked |= {
                self.planned(n, replace(post, start=start, minutes=minutes)) for n in names
            }
        typed = {"day": start.date(), "start": f"{start:%H:%M}", "minutes": minutes}
        answer = self.desk.send(f"exams/{post.id}", f"exams/{post.id}", **typed)
        assert ("Was it held?" in answer.text) == bool(asked)
        answer = self.desk.send(answer, "It was held", held=held) if asked else answer
        assert answer.status_code == 303

    @act(3)
    def cancel_exam(self):
        post, held = self.post(), self.pick(("yes", "no"))
        part = "?exam=0" if post.exams[1:] and held == "yes" else ""
        if not part and (held == "no" or not self.workers(post)):
            self.not_held(post)
        self.desk.send(f"exams/{post.id}/cancel{part}", "/cancel", held=held)

    # Edits that must leave the past alone
    @act(6)
    def revise(self):
        name = self.pick(self.files)
        for course in self.random.sample(list(self.files[name]), 2):
            new = self.sitting()
            field = self.pick(("start", "minutes", "seats", "room" if name == "main" else "start"))
            self.files[name][course] |= {field: new[field]}
        if name == "main":
            self.files[name].pop(self.pick(self.files[name]))
            self.files[name][f"C {self.random.randrange(99)}"] = self.sitting()
        self.bring(name, self.pick(("replace", "replace", "add")))

    @act(3)
    def solve(self):
        self.desk.run(self.pick(("assign", "repair", "repair")))

    @act(2)
    def add_or_resize(self):
        start, post = self.moment(), self.post()
        typed = {"day": start.date(), "start": f"{start:%H:%M}", "building": "Gym"}
        self.desk.send("exams/new", "/new", course=f"N {start.day}", room=self.pick("123"), **typed)
        seats = {f"seats-{post.id}": self.pick("123"), "was": self.term.post[post.id].seats}
        self.desk.post(f"exams/{post.id}/seats", **seats)

    @act(2)
    def rooms_and_rules(self):
        if self.random.random() < 0.3:
            self.desk.post(
                f"rooms/edit?building=Gym&room={self.pick('23')}", building="Gym", room="1"
            )
        elif self.term.post_rules:
            self.desk.post(f"rules/{self.term.post_rules[0].id}/delete")
        else:
            self.desk.post("rules", role="head", seats=1)

    @act(3)
    def people(self):
        missing = set(NAMES.split()) - {proctor.name for proctor in self.term.proctors}
        known = {worked.name for worked in self.worked} | self.told.keys()
        if missing and self.random.random() < 0.5:
            self.desk.send("proctors/new", "/new", name=min(missing), head="yes")
        elif missing:
            self.desk.hire(" ".join(sorted(missing)))
        elif (proctor := self.person()).name in known:
            self.desk.post(f"proctors/{proctor.id}/delete")

    @act(3)
    def details_and_answers(self):
        proctor, period = self.person(), self.pick(self.term.periods)
        path = f"proctors/{proctor.id}"
        match self.random.randrange(5):
            case 0:
                self.desk.send(path, path, proctor_class="rookie", max_shifts=self.pick(("", "2")))
            case 1:
                self.desk.post(f"{path}/leave", day=period.date())
            case 2:
                self.desk.post(f"{path}/return")
            case 3:
                painted = {"yes": [], "if_needed": []}
                for start in list(self.term.periods)[1:]:
                    painted[self.pick(painted)].append(start)
                sent = {key: [start.isoformat() for start in painted[key]] for key in painted}
                self.desk.post(f"{path}/availability", **sent)
                saved = self.desk.term.proctor[proctor.id]
                for key, letter in (("yes", "x"), ("if_needed", "?")):
                    assert set(answers_at(saved, painted[key])) <= {letter}
            case 4:
                answer = self.pick(("no", "yes", "if needed"))
                text = f"Name,{period:%Y-%m-%d %H:%M}\n{proctor.name},{answer}\n"
                self.desk.bring(text, kind="availability", others="free")

    @act(2)
    def lock(self):
        proctor, post = self.shift()
        self.desk.post(f"shifts/{post.id}/{proctor.id}/riders")  # Nobody here shares a car.
        self.desk.post(f"shifts/{post.id}/{proctor.id}/lock", locked=self.pick(("", "yes")))

    @act(2)
    def settings(self):
        if self.random.random() < 0.5:
            self.desk.send("settings", "settings/pay", week_starts=self.random.randrange(7))
        elif not self.closed:
            self.desk.send("settings", "settings/staffing", report_minutes=self.pick((15, 30, 60)))

    @act(1)
    def remove_a_rate_and_set_it_again(self):
        self.desk.post("pay/rates/regular/2020-01-01/delete")
        self.desk.rate(RATES["regular"])
        self.floor = self.desk.store.next_undo("t").id

    @act(2)
    def close(self):
        lines = self.desk.hr()
        first = self.pick(sorted({n["week_start"] for n in lines if n["status"] != "closed"})[:1])
        self.desk.send(f"pay/{first}/close", "/close")
        closing = [line | {"status": "closed"} for line in lines if line["week_start"] == first]
        self.closed = sorted(self.closed + closing, key=lambda line: line["week_start"])

    @act(7)
    def undo_or_redo(self):
        verb = self.pick(("undo", "undo", "redo"))
        step = self.pick(filter(None, [getattr(self.desk.store, f"next_{verb}")("t")]))
        if step.id <= self.floor or step.id not in self.steps:
            return
        answer = self.desk.step(verb)
        if answer.status_code == 200:
            assert re.search(
                "This reopens .*, which was closed|a time that has passed", answer.text
            )
            return
        then = self.steps[step.id][verb == "redo"]
        since = {worked for worked in self.worked if worked.start > step.made_at}
        # An exam that was put off, and has now been held, isn't paid for its first date as well.
        then = {worked for worked in then if worked.exam not in {later.exam for later in since}}
        self.worked = then | since

    @act(1)
    def restore(self):
        backup, state = self.desk.store.backups.make("by hand"), (set(self.worked), self.term)
        self.revise()
        self.desk.post(f"/backups/{backup.path.stem}/restore")
        assert (self.worked, self.term) == state

    # Telling
    @act(3)
    def print_letters(self):
        who = self.pick(("all", "due"))
        now, news = self.schedules(), self.news()
        if names := news | ({name for name in now if now[name]} if who == "all" else set()):
            self.desk.download("letters/pdf", who=who)
            self.waiting |= {name: now[name] for name in names}

    @act(4)
    def mark_sent(self):
        name = self.pick((None, None, self.person().name))
        now = self.schedules()
        posted = {name: now[name]} if name else self.waiting or {n: now[n] for n in self.news()}
        if posted:
            latest = self.desk.store.history("t", limit=1)
            self.desk.mark_sent(name)
            if self.desk.store.history("t", limit=1) != latest:
                waited = {n: self.waiting[n] for n in posted if n in self.waiting}
                self.tellings.append((self.told, waited))
            self.told = self.told | posted
            self.waiting = {n: letter for n, letter in self.waiting.items() if n not in posted}

    @act(1)
    def take_back_or_discard(self):
        if self.tellings and self.random.random() < 0.7:
            self.desk.send("letters", "Take it back")
            self.told = self.tellings.pop()[0]
        self.desk.post("letters/discard")
        self.waiting = {}


@pytest.fixture(autouse=True)
def quick_printer(monkeypatch):
    monkeypatch.setattr(pdf, "letters_pdf", lambda *_, **__: pdf.Pdf(b"", ""))


def pytest_generate_tests(metafunc):
    if "seed" in metafunc.fixturenames:
        metafunc.parametrize("seed", range(metafunc.config.getoption("terms")))


def test_the_past_and_the_letters_stay_true_whatever_is_done(tmp_path, seed):
    machine = Machine(tmp_path, seed)
    for _ in range(90):
        machine.step()
    machine.desk.store.close()
    assert len(machine.steps) > 20


def test_the_machine_makes_every_edit_that_the_app_offers(tmp_path):
    machine = Machine(tmp_path, 0)
    offered = {r.endpoint for r in machine.desk.app.url_map.iter_rules() if "POST" in r.methods}
    for _ in range(900):
        if not offered - NO_EDITS - PAY_EDITS - EVENTS - machine.desk.reached:
            break
        machine.step()
    machine.desk.store.close()
    assert offered - NO_EDITS - PAY_EDITS - EVENTS - machine.desk.reached == set()
