"""Acts on the exams: by hand, and by files of exams, special arrangements and rosters."""

from dataclasses import replace

from proctor_local.domain.work.register import register
from tests.web.desk import row
from tests.web.machine.model import MINUTE, NAMES, Model, act, first_name, move_of_stated_times

MOST_QUESTIONS = 20


class TimetableActs(Model):
    def sitting(self):
        minutes, seats = self.pick((60, 120, 180)), self.pick((1, 2))
        return {
            "start": self.moment(),
            "minutes": minutes,
            "room": self.pick("123"),
            "seats": seats,
        }

    def bring_first_timetables(self):
        self.files = {
            "main": {f"C {n}": self.sitting() for n in range(12)},
            "sae": {f"C {n}": self.sitting() | {"room": f"L{n}", "role": "sae"} for n in range(2)},
        }
        for name in self.files:
            self.bring(name, "add")

    def bring(self, name, others):
        rows = [row(course, **sitting) for course, sitting in self.files[name].items()]
        preview = self.desk.preview(rows, f"{self.random.randrange(99)}.csv")
        for _ in range(MOST_QUESTIONS):
            if not (questions := self.desk.unanswered(preview)):
                break
            answer = others if questions[0] == "others" else self.pick(("mine", "file"))
            self.desk.answer(preview, questions[0], answer)
        assert self.desk.confirm(preview).status_code == 303

    def confirm_if_ready(self, text, kind):
        preview = self.desk.preview(text, kind=kind)
        if "/confirm" in self.desk.get(preview).text:
            assert self.desk.confirm(preview).status_code == 303

    @act(5)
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
    def import_arrangements(self):
        course = self.pick(course for post in self.term.posts for course in post.courses)
        extra_time, room = self.pick(("25%", "50%")), self.pick("78")
        text = f"student,course,extra time,building,room\n1,{course},{extra_time},Library,{room}\n"
        self.confirm_if_ready(text, "arrangements")

    @act(3)
    def import_a_roster(self):
        """It has some of the present shifts, everyone who was absent, and some new shifts."""
        pairs = [self.shift() for _ in range(3)] + [(self.person(), self.post()) for _ in range(3)]
        absences = self.absences()
        for entry in absences:
            if entry.payee.id in self.term.proctor and entry.post_id in self.term.post:
                pairs.append((self.term.proctor[entry.payee.id], self.term.post[entry.post_id]))
        lines = {
            (who.id, post.start): f"{who.staff_id},{who.name},{post.day},{post.start:%H:%M},"
            f"{post.building},{post.room},{post.role}\n"
            for who, post in pairs
        }
        unstaffed = {post.id for _, post in pairs if not self.worked_at(post)}
        before = {(stint.name, stint.start) for stint in self.worked}
        header = "id,name,date,start,building,room,role\n"
        self.confirm_if_ready(header + "".join(lines.values()), "schedule")
        assert self.absences() == absences, "a file erases no absence"
        self.worked |= {stint for stint in self.recorded() if stint.duty in unstaffed}
        assert before <= {(stint.name, stint.start) for stint in self.worked}

    @act(2)
    def add_an_exam(self):
        start = self.moment()
        typed = {"day": start.date(), "start": f"{start:%H:%M}", "building": "Gym"}
        self.desk.send("exams/new", "/new", course=f"N {start.day}", room=self.pick("123"), **typed)

    @act(1)
    def change_seats(self):
        post = self.post()
        typed = {f"seats-{post.id}": self.pick("123"), "was": post.seats}
        self.desk.post(f"exams/{post.id}/seats", **typed)

    def workers(self, post):
        there = [
            e for e in register(self.term) if (e.post_id, e.exam.start) == (post.id, post.start)
        ]
        return [first_name(entry.payee) for entry in there if not entry.absent]

    def possible_followers(self, post):
        """The ids of the posts that may go along with an exam: special rooms, and posts by rule."""
        others = [other for other in self.term.periods[post.start] if other.id != post.id]
        return {other.id for other in others if other.role == "sae" or other.origin == "rule"}

    def check_that_nothing_is_left_behind(self, post):
        staying = self.term.periods.get(post.start, [])
        main_courses = {course for p in staying if p.role != "sae" for course in p.courses}
        for other in staying:
            if other.role == "sae" and post.role != "sae":
                assert not set(other.courses) & (set(post.courses) - main_courses), other
            if other.origin == "rule" and other.building == post.building and post.origin != "rule":
                assert any(p.origin != "rule" and p.building == post.building for p in staying)

    @act(6)
    def edit_exam(self):
        post, held, now = self.post(), self.pick(("yes", "no")), self.desk.now
        start = self.pick((post.start, post.start, post.start + 30 * MINUTE, self.moment()))
        minutes = self.pick((post.minutes, 60, 270))
        names, followers = self.workers(post), self.possible_followers(post)
        taken = {(first_name(e.payee), e.exam.start) for e in register(self.term)}
        if start != post.start and any((name, start) in taken for name in NAMES):
            return
        asked = names and post.start <= now and (start.date() != post.day or start > now)
        typed = {"day": start.date(), "start": f"{start:%H:%M}", "minutes": minutes}
        answer = self.desk.send(f"exams/{post.id}", f"exams/{post.id}", **typed)
        assert ("Was it held?" in answer.text) == bool(asked)
        answer = self.desk.send(answer, "It was held", held=held) if asked else answer
        assert answer.status_code == 303
        if asked and held == "yes":
            return
        if post.start <= now < start:
            self.not_held(post)
            self.check_that_nothing_is_left_behind(post)
        elif post.start <= now:
            self.correct(post, start, minutes)
        elif start <= now:
            moved = replace(post, start=start, minutes=minutes)
            self.worked |= {self.at_post(n, moved) for n in names if not self.is_away(n, moved)}
        if start != post.start and min(start, post.start) <= now:
            self.accept_records_at(followers)

    def correct(self, post, start, minutes):
        later, there = start - post.start, self.worked_at(post)
        stated_later = move_of_stated_times(post, replace(post, start=start, minutes=minutes))
        room_end = self.overruns.get((post.id, post.start))
        self.not_held(post)
        self.overruns[post.id, start] = room_end and room_end + stated_later
        for stint in there:
            moved = stint.moved(later, stated_later)
            if minutes != post.minutes:
                moved = replace(moved, end=start + minutes * MINUTE)
            self.worked.add(moved)

    def is_away(self, name, post):
        proctor = next(each for each in self.term.proctors if first_name(each) == name)
        missed = [entry.exam for entry in self.absences() if entry.payee.id == proctor.id]
        has_left = proctor.left_on and post.day >= proctor.left_on
        return has_left or any(window.overlaps(post.window) for window in missed)

    @act(3)
    def cancel_exam(self):
        post, held = self.post(), self.pick(("yes", "no"))
        part = "?exam=0" if post.exams[1:] and held == "yes" and self.workers(post) else ""
        was_held, followers = held == "yes" and self.workers(post), self.possible_followers(post)
        self.desk.send(f"exams/{post.id}/cancel{part}", "/cancel", held=held)
        if post.start <= self.desk.now and not was_held:
            self.not_held(post)
            self.check_that_nothing_is_left_behind(post)
            self.accept_records_at(followers)
