"""Acts on who works: the day grid, attendance, the events of an exam day, and other work."""

from dataclasses import replace
from datetime import timedelta

from proctor_local.domain.availability import Window
from proctor_local.domain.work.register import register
from tests.builders import at
from tests.web.machine.model import (
    MINUTE,
    OTHER_WORK,
    Model,
    Stint,
    act,
    first_name,
    move_of_stated_times,
)


class WorkActs(Model):
    @act(12)
    def wait(self):
        coming = self.coming()
        self.desk.now += timedelta(hours=self.pick((1, 3, 5, 20, 30)))
        self.worked |= {stint for stint in coming if stint.start <= self.desk.now}

    def begun_entry(self):
        entry = self.pick(e for e in register(self.term) if e.exam.start <= self.desk.now)
        path = f"attendance/{entry.post_id}/{entry.payee.id}/{{}}?day={entry.day}"
        return entry, first_name(entry.payee), path

    @act(2)
    def absent(self):
        entry = self.pick(e for e in register(self.term) if not e.absent)
        self.desk.post(f"attendance/{entry.post_id}/{entry.payee.id}/absent?day={entry.day}")
        self.take(first_name(entry.payee), entry.exam.start)

    @act(2)
    def as_planned(self):
        entry, name, path = self.begun_entry()
        old = next((s for s in self.worked if (s.name, s.start) == (name, entry.exam.start)), None)
        if (entry.absent and old) or self.desk.post(path.format("as-planned")).status_code != 303:
            return
        if entry.absent:
            (back,) = (s for s in self.recorded() if (s.name, s.start) == (name, entry.exam.start))
            room_end = self.overruns.get((entry.post_id, entry.exam.start))
            old = Stint(
                name, *entry.exam, back.report, back.role, room_end=room_end, duty=back.duty
            )
        self.take(name, old.start)
        self.worked.add(replace(old, own_start=None, own_end=None))

    @act(4)
    def own_times(self):
        entry, name, path = self.begun_entry()
        old = self.pick(s for s in self.worked if (s.name, s.start) == (name, entry.exam.start))
        # No rule or overrun gives these odd minutes, so each is plainly the person's own.
        new = self.pick(
            (
                replace(old, own_start=old.start + 7 * MINUTE),
                replace(old, own_end=old.end + self.pick((-23, 47, 149)) * MINUTE),
            )
        )
        start, end = self.window(new)
        typed = {"start": f"{start:%H:%M}", "end": f"{end:%H:%M}"}
        if (
            entry.absent
            or self.desk.send(path.format("times"), "/times", **typed).status_code != 303
        ):
            return
        self.take(name, old.start)
        self.worked.add(new)

    @act(4)
    def overrun(self):
        post = self.pick(post for post in self.term.posts if post.start <= self.desk.now)
        until = post.end + self.pick((0, 20, 40, 100)) * MINUTE
        self.desk.send(f"exams/{post.id}/overran", "/overran", until=f"{until:%H:%M}")
        for other in self.in_room_of(post):
            room_end = until if until > post.end else None
            self.overruns[other.id, other.start] = room_end
            there = self.worked_at(other)
            self.worked -= there
            self.worked |= {replace(stint, room_end=room_end) for stint in there}

    def in_room_of(self, post):
        """The posts in the post's room and period. The head of a one-room building is in it."""
        building = post.key.building
        places = [p for p in self.term.posts if p.room or p.role in ("regular", "sae")]
        places += [room for room in self.term.rooms if room.room]
        rooms = {place.key.room for place in places if place.key.building == building}

        def room_of(each):
            is_in_only_room = each.role == "head" and not each.room and len(rooms) == 1
            return min(rooms) if is_in_only_room else each.key.room

        in_building = [p for p in self.term.periods[post.start] if p.key.building == building]
        return [other for other in in_building if room_of(other) == room_of(post)]

    @act(5)
    def reassign(self):
        proctor, post = self.person(), self.post()
        holder = self.pick([None, *self.term.proctors_at(post)])
        answer = self.desk.post(
            "moves", proctor=proctor.id, post=post.id, replacing=holder and holder.id
        )
        # Whoever overrides these two says that the person works after all.
        is_away = "has left" in answer.text or "is marked absent" in answer.text
        if answer.status_code == 200 and not is_away:
            answer = self.desk.send(answer, "Override")
        if answer.status_code == 303 and post.start <= self.desk.now:
            self.take(holder and first_name(holder), post.start)
            old = self.take(first_name(proctor), post.start)
            new = self.at_post(first_name(proctor), post)
            if old:
                new = replace(new, own_start=old.own_start, own_end=old.own_end)
            self.worked.add(new)

    @act(2)
    def remove(self):
        proctor, post = self.shift()
        self.desk.post(f"shifts/{post.id}/{proctor.id}/remove")
        self.take(first_name(proctor), post.start)

    @act(2)
    def take_off_a_carpool(self):
        post = self.pick(post for post in self.term.posts if post.start > self.desk.now)
        rider = self.pick(self.term.proctors_at(post))
        busy = [p for each in self.term.periods[post.start] for p in self.term.proctors_at(each)]
        driver = self.pick(proctor for proctor in self.term.by_name if proctor not in busy)
        for proctor in (rider, driver):
            self.desk.send(f"proctors/{proctor.id}", f"proctors/{proctor.id}", carpool="Car")
        self.desk.post(f"shifts/{post.id}/{driver.id}/riders")
        assert not self.term.shift(rider.id, post.id)

    @act(3)
    def call_off(self):
        proctor, post = self.shift()
        name, span = first_name(proctor), self.pick(("shift", "day", "day", "term"))
        self.desk.post(f"shifts/{post.id}/{proctor.id}/cant-come", span=span)
        self.take(name, post.start)
        left = [stint for stint in self.coming() if stint.name == name]
        if span == "day":
            assert not [stint for stint in left if stint.start.date() == post.day]
        if span == "term":
            assert not [stint for stint in left if stint.start >= post.start]

    @act(2)
    def chain(self):
        """On a later day, so that nobody is taken out of an exam that is under way."""
        coming = [post for post in self.term.posts if post.day > self.desk.now.date()]
        for post in filter(self.term.open_at, coming):
            panel = self.desk.get(f"seat?post={post.id}")
            if "/chain" in panel.text:
                assert self.desk.send(panel, "/chain").status_code == 303
                return

    @act(1)
    def lock(self):
        proctor, post = self.shift()
        self.desk.post(f"shifts/{post.id}/{proctor.id}/lock", locked=self.pick(("", "yes")))

    @act(3)
    def solve(self):
        self.desk.run(self.pick(("assign", "repair", "repair")))
        minutes = self.minutes()
        for proctor in self.term.proctors:
            weeks = self.minutes_by_week(minutes[first_name(proctor)])
            for post in self.term.duties[proctor.id]:
                is_fixed = self.term.shift(proctor.id, post.id).locked or self.closed_on(post.day)
                if proctor.max_hours_week and post.start > self.desk.now and not is_fixed:
                    worked = weeks[self.term.settings.week_of(post.day)]
                    assert worked <= proctor.max_hours_week * 60, "the solver keeps to a limit"

    @act(3)
    def move_a_day(self):
        day = self.pick(self.term.days)
        new_day = max(day, self.desk.now.date()) + timedelta(days=self.pick((1, 2, 5)))
        posts = [post for post in self.term.posts if post.day == day]
        other_work = [work for work in self.term.other_work if work.day == day]
        path = f"days/{day}/move"
        answer = self.desk.send(path, "/move", which="day", to=new_day)
        if answer.status_code != 303:
            answer = self.desk.send(answer, "/move", sure=self.desk.value_in(answer, "sure"))
        assert answer.status_code == 303
        for duty in (*posts, *other_work):
            self.not_held(duty)
        assert not [stint for stint in self.plan() if stint.start.date() == day], "all of it moves"

    def work_times(self):
        """A start that no exam and no other work has, and an end."""
        taken = {work.start.minute for work in self.term.other_work}
        taken |= {entry.exam.start.minute for entry in register(self.term)}
        minute = self.pick(sorted(set(range(1, 30)) - taken))
        start = at(self.random.randrange(12), self.pick((7, 12, 16, 21)), minute)
        return start, start + self.pick((30, 120)) * MINUTE

    @act(4)
    def add_other_work(self):
        start, end = self.work_times()
        name = self.pick(("Training", "Briefing"))
        self.desk.add_work(name, start, (end - start) // MINUTE)
        if start <= self.desk.now:
            self.worked |= {stint for stint in self.plan() if stint.start == start}

    @act(2)
    def move_other_work(self):
        work, (start, _) = self.pick(self.term.other_work), self.work_times()
        later, now = start - work.start, self.desk.now
        typed = {"day": start.date(), "start": f"{start:%H:%M}"}
        typed["end"] = f"{work.window.end + later:%H:%M}"
        path = f"pay/other-work/{work.id}"
        if self.desk.send(path, path, **typed).status_code != 303:
            return
        there = self.worked_at(work)
        self.not_held(work)
        if work.start <= now and start <= now:
            stated_later = move_of_stated_times(work.window, Window(start, work.window.end + later))
            self.worked |= {stint.moved(later, stated_later) for stint in there}
        elif start <= now:
            self.worked |= {s for s in self.plan() if s.start == start and s.role == OTHER_WORK}

    @act(1)
    def cancel_other_work(self):
        work = self.pick(self.term.other_work)
        self.desk.post(f"pay/other-work/{work.id}/cancel")
        self.not_held(work)
