"""A plain account of what was worked and told. It takes the plan from the app.

A person is known by their first name, which is also their staff id.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from random import Random

from proctor_local.domain.letters.gist import plain_words
from proctor_local.domain.work.register import register
from tests.builders import at
from tests.web.desk import Desk

NAMES = ("Ann", "Bob", "Cy", "Di", "Ed", "Nan")
MINUTE = timedelta(minutes=1)
HOURS = (9, 13, 18)
# So that a minute pays 1, or 2 as a head.
RATES = {"regular": 60, "sae": 60, "head": 120}
OTHER_WORK = "other work"


class NothingToPickError(Exception):
    """The term has nothing that an act could be done to."""


def act(weight):
    """Marks a method as an act, which is chosen in proportion to its weight."""

    def weighed(method):
        method.weight = weight
        return method

    return weighed


def first_name(person):
    return person.name.split()[0]


@dataclass(frozen=True)
class Stint:
    """One person's part in one duty, with what was said of them and of their room."""

    name: str
    start: datetime
    end: datetime
    report: datetime
    role: str
    own_start: datetime | None = None
    own_end: datetime | None = None
    room_end: datetime | None = None
    duty: str = field(default="", compare=False)

    def moved(self, later, stated_later):
        """With the planned times moved by one amount, and the stated times by another."""
        offsets = dict.fromkeys(("start", "end", "report"), later)
        offsets |= dict.fromkeys(("own_start", "own_end", "room_end"), stated_later)
        known = [name for name in offsets if getattr(self, name)]
        return replace(self, **{name: getattr(self, name) + offsets[name] for name in known})


def move_of_stated_times(old, new):
    """Stated times keep their time of day, unless a duty is corrected to quite another time."""
    days = new.start.date() - old.start.date()
    return (
        days if old.start + days < new.end and new.start < old.end + days else new.start - old.start
    )


class Model:
    def __init__(self, folder, seed):
        self.desk, self.random, self.log = Desk(folder, at(0, 7)), Random(seed), []
        self.has_plain_pay = seed % 2 == 0
        """Whether the rates and rules are kept so that the model can work out the money."""
        self.worked = set()
        self.overruns = {}
        """By a post's id and start, when its room ended."""
        self.steps = {}
        """By a history step's id: the `past` before and after it, and its latest time."""
        self.closed_lines, self.closed_timesheets = [], []
        self.told, self.waiting, self.tellings = {}, {}, []

    @property
    def term(self):
        return self.desk.term

    def past(self):
        return set(self.worked), dict(self.overruns)

    # What the office could pick from

    def pick(self, items):
        items = list(items)
        if not items:
            raise NothingToPickError
        return self.random.choice(items)

    def moment(self):
        return at(self.random.randrange(12), self.pick(HOURS))

    def post(self):
        return self.pick(self.term.posts)

    def person(self):
        return self.pick(self.term.by_name)

    def shift(self):
        return self.pick((p, post) for post in self.term.posts for p in self.term.proctors_at(post))

    # The plan

    def at_post(self, name, post):
        closed = self.closed_on(post.day)
        report = (closed or self.term.settings).report_time.before(post.start)
        room_end = self.overruns.get((post.id, post.start))
        role = post.role.value
        return Stint(name, post.start, post.end, report, role, room_end=room_end, duty=post.id)

    def at_work(self, name, work):
        return Stint(name, *work.window, work.start, OTHER_WORK, duty=work.id)

    def plan(self):
        found = set()
        for proctor in self.term.proctors:
            name = first_name(proctor)
            found |= {self.at_post(name, post) for post in self.term.duties[proctor.id]}
            for work in self.term.other_work:
                if proctor.id in work.people:
                    found.add(self.at_work(name, work))
        return found

    def coming(self):
        return {stint for stint in self.plan() if stint.start > self.desk.now}

    def closed_on(self, day):
        return next((each for each in self.term.closed_weeks if each.covers(day)), None)

    def absences(self):
        return [entry for entry in register(self.term) if entry.absent]

    def present_name(self, name):
        """Whom a person has been merged into, or else themselves."""
        for proctor in self.term.proctors:
            if any(other.split()[0] == name for _, other in proctor.other_names):
                return first_name(proctor)
        return name

    # The past

    def take(self, name, start):
        found = {stint for stint in self.worked if (stint.name, stint.start) == (name, start)}
        self.worked -= found
        return next(iter(found), None)

    def worked_at(self, duty):
        return {s for s in self.worked if (s.duty, s.start) == (duty.id, duty.start)}

    def not_held(self, duty):
        self.worked -= self.worked_at(duty)
        self.overruns.pop((duty.id, duty.start), None)

    def recorded(self):
        """The past as the app has it."""
        found = set()
        ends = self.recorded_overruns()
        for entry in register(self.term):
            if entry.absent or entry.exam.start > self.desk.now:
                continue
            role = OTHER_WORK if entry.other_work else entry.role.value
            report = entry.report or entry.exam.start
            if post := not entry.report and self.term.post.get(entry.post_id):
                report = self.at_post("", post).report
            said = entry.own_start, entry.own_end, ends.get((entry.post_id, entry.exam.start))
            name = first_name(entry.payee)
            found.add(Stint(name, *entry.exam, report, role, *said, duty=entry.post_id))
        return found

    def recorded_overruns(self):
        in_order = sorted(self.term.overruns, key=lambda overrun: overrun.until)
        return {(overrun.post_id, overrun.start): overrun.until for overrun in in_order}

    def accept_records_at(self, duty_ids):
        """Takes the app's word for these duties, where an act checks them in a way of its own."""
        self.worked = {stint for stint in self.worked if stint.duty not in duty_ids}
        self.worked |= {stint for stint in self.recorded() if stint.duty in duty_ids}
        self.overruns = {key: end for key, end in self.overruns.items() if key[0] not in duty_ids}
        self.overruns |= {k: end for k, end in self.recorded_overruns().items() if k[0] in duty_ids}

    def follow_joined_posts(self):
        """Takes up the posts that were added or joined, once their hours have been checked."""
        self.worked, self.overruns = self.recorded(), self.recorded_overruns()

    # Hours

    def time_after(self, stint):
        closed = self.closed_on(stint.start.date())
        rules = closed.rules if closed else self.term.settings.pay_rules
        started = [r for r in rules if r.kind == "time-after" and r.starts <= stint.start.date()]
        fitting = [rule for rule in started if rule.role in (None, stint.role)]
        if stint.role == OTHER_WORK or not fitting:
            return timedelta()
        return max(fitting, key=lambda rule: (bool(rule.role), rule.starts)).minutes * MINUTE

    def window(self, stint):
        room_end = max(stint.end, stint.room_end or stint.end)
        start = stint.own_start or stint.report
        return start, max(start, stint.own_end or room_end + self.time_after(stint))

    def minutes(self):
        """By name, each minute that is or will be worked, with what it pays and its duty's day."""
        found = defaultdict(dict)
        for stint in sorted(self.worked | self.coming(), key=self.window):
            start, end = self.window(stint)
            pay = 2 if stint.role == "head" else 1
            for number in range((end - start) // MINUTE):
                minute = start + number * MINUTE
                best, day = found[stint.name].get(minute, (0, stint.start.date()))
                found[stint.name][minute] = max(best, pay), day
        return found

    def minutes_by_week(self, own_minutes):
        weeks = Counter()
        for day, count in Counter(day for _, day in own_minutes.values()).items():
            weeks[self.term.settings.week_of(day)] += count
        return weeks

    # Letters

    def schedules(self):
        """By name, what a letter would say."""
        found = defaultdict(set)
        for proctor in self.term.proctors:
            for post in self.term.duties[proctor.id]:
                report = self.term.settings.on_duty(post).start
                found[first_name(proctor)].add(
                    (*post.window, report, plain_words(post.place), post.role)
                )
            for work in self.term.other_duties.get(proctor.id, ()):
                found[first_name(proctor)].add((*work.window, plain_words(work.place), work.name))
        return found

    def news(self):
        """The names of those whose coming duties differ from what they were told."""

        def coming(schedule):
            return {notice for notice in schedule if notice[0] > self.desk.now}

        told = defaultdict(set)
        for name, schedule in self.told.items():
            told[self.present_name(name)] |= schedule
        now = self.schedules()
        return {name for name in NAMES if coming(now[name]) != coming(told[name])}
