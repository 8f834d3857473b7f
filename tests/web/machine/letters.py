"""Acts on letters and replies."""

from proctor_local.domain.edits.replies import has_declined
from tests.web.machine.model import Model, act, first_name


class LetterActs(Model):
    @act(3)
    def print_letters(self):
        who = self.pick(("all", "due"))
        now, news = self.schedules(), self.news()
        if names := news | ({name for name in now if now[name]} if who == "all" else set()):
            self.desk.download("letters/pdf", who=who)
            merged = [name for name in self.waiting if self.present_name(name) in names]
            self.waiting = {n: letter for n, letter in self.waiting.items() if n not in merged}
            self.waiting |= {name: now[name] for name in names}

    @act(4)
    def mark_sent(self):
        proctor = self.pick((None, None, self.person()))
        now = self.schedules()
        posted = self.waiting or {name: now[name] for name in self.news()}
        if proctor:
            posted = {first_name(proctor): now[first_name(proctor)]}
        if not posted:
            return
        latest = self.desk.store.history("t", limit=1)
        self.desk.mark_sent(proctor and proctor.name)
        if self.desk.store.history("t", limit=1) != latest:
            self.tellings.append(self.told)
        # A new letter also replaces those to anyone who was merged into its person.
        self.told = {n: told for n, told in self.told.items() if self.present_name(n) not in posted}
        self.told |= posted
        self.waiting = {name: letter for name, letter in self.waiting.items() if name not in posted}

    @act(1)
    def take_back_or_discard(self):
        if self.tellings and self.random.random() < 0.7:
            self.desk.send("letters", "Take it back")
            self.told = self.tellings.pop()
        self.desk.post("letters/discard")
        self.waiting = {}

    @act(3)
    def reply(self):
        """A yes to a letter that is out of date leaves its person to be chased."""
        proctor, reply = self.person(), self.pick(("confirmed", "confirmed", "declined", ""))
        name = first_name(proctor)
        self.desk.post(f"proctors/{proctor.id}/reply", reply=reply)
        told = [schedule for who, schedule in self.told.items() if self.present_name(who) == name]
        coming = {notice for notice in self.schedules()[name] if notice[0] > self.desk.now}
        if reply == "confirmed" and told and coming - set().union(*told):
            chased = self.desk.get("letters?show=chase").text
            assert f'<th scope="row">{proctor.name} ' in chased

    @act(2)
    def take_off_what_was_declined(self):
        proctor = self.pick(each for each in self.term.by_name if has_declined(self.term, each))
        assert self.desk.post(f"proctors/{proctor.id}/take-off").status_code == 303
        assert not has_declined(self.term, self.term.proctor[proctor.id])
