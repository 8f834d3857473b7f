"""A plain account of what was worked, paid and told, which the app is held to."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from proctor_local.domain.work.register import register
from proctor_local.domain.work.worked_time import worked_window

NAMES, MINUTE = "Ann Bob Cy Di Ed", timedelta(minutes=1)
# So that a minute pays 1, or 2 as a head.
RATES = {"regular": 60, "sae": 60, "head": 120}


@dataclass(frozen=True)
class Worked:
    name: str
    start: datetime
    end: datetime
    paid_from: datetime
    paid_until: datetime
    role: str
    exam: str = field(default="", compare=False)


class Model:
    """It takes the plan from the app, but keeps the past and the letters itself."""

    def __init__(self, desk):
        self.desk, self.worked, self.closed, self.told = desk, set(), [], {}

    @property
    def term(self):
        return self.desk.term

    def planned(self, name, post):
        report = self.term.settings.on_duty(post).start
        return Worked(name, post.start, post.end, report, post.end, post.role.value, post.id)

    def plan(self):
        return {
            self.planned(p.name, at_) for p in self.term.proctors for at_ in self.term.duties[p.id]
        }

    def over(self, shifts):
        return {shift for shift in shifts if shift.start <= self.desk.now}

    def take(self, name, start):
        found = {w for w in self.worked if (w.name, w.start) == (name, start)}
        self.worked -= found
        return next(iter(found), None)

    def workers(self, post):
        there = (
            e for e in register(self.term) if (e.post_id, e.exam.start) == (post.id, post.start)
        )
        return [entry.payee.name for entry in there if not entry.absent]

    def schedules(self):
        found = defaultdict(set)
        for proctor in self.term.proctors:
            for post in self.term.duties[proctor.id]:
                found[proctor.name].add((self.planned(proctor.name, post), post.place))
        return found

    def news(self):
        def coming(schedule):
            return {each for each in schedule if each[0].start > self.desk.now}

        now = self.schedules()
        return {n for n in NAMES.split() if coming(now[n]) != coming(self.told.get(n, ()))}

    def check(self):
        term, lines = self.term, self.desk.hr()
        in_the_app = [
            Worked(e.payee.name, *e.exam, *worked_window(term, e), e.role.value)
            for e in register(term)
            if not e.absent
        ]
        differing = self.over(in_the_app) ^ self.worked
        assert not differing, f"only three acts change the past: {differing}"
        assert [n for n in lines if n["status"] == "closed"] == self.closed, "closed weeks stand"
        minutes = defaultdict(dict)
        for shift in self.worked | (self.plan() - self.over(self.plan())):
            for n in range((shift.paid_until - shift.paid_from) // MINUTE):
                own, minute = minutes[shift.name], shift.paid_from + n * MINUTE
                own[minute] = max(own.get(minute, 0), 1 + (shift.role == "head"))
        for name in NAMES.split():
            paid = sum(float(line["amount"]) for line in lines if line["name"] == name)
            assert paid == sum(minutes[name].values()), "pay and adjustments equal the work"
        assert self.desk.to_tell() == self.news(), "those with news are to be told"
        for proctor in term.proctors:
            for window in proctor.if_needed.windows:
                assert proctor.availability.covers(window), "only a free time is offered if needed"
