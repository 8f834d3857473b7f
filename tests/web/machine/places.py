"""Acts on rooms and buildings, and on the rules about them. None may change the past."""

from proctor_local.domain.edits.places import all_rooms
from tests.web.machine.model import Model, act


class PlaceActs(Model):
    def building(self):
        return self.pick(post.building for post in self.term.posts)

    @act(2)
    def post_rules(self):
        if self.term.post_rules and self.random.random() < 0.5:
            rule = self.pick(self.term.post_rules)
            self.desk.post(f"rules/{rule.id}/delete")
        else:
            self.desk.post("rules", role="head", seats=1, building=self.pick(("", self.building())))

    @act(2)
    def need_rules(self):
        if rules := self.term.settings.need_rules:
            self.desk.post("needs/delete", rule=str(rules[0]))
        else:
            self.desk.post("needs", need="veteran", least_seats=1, building=self.building())

    def rules_in_force(self):
        """For each course of a coming exam, whether its building has a head, and its kept seats."""
        coming = [post for post in self.term.posts if post.start > self.desk.now]
        by_rule = [post for post in coming if post.role == "head" and post.origin == "rule"]
        heads = {(post.start, post.key.building) for post in by_rule}
        found = set()
        for post in coming:
            for course in post.courses:
                if (post.start, post.key.building) in heads:
                    found.add((post.start, course, "head"))
                found |= {(post.start, course, n) for n in self.term.kept_seats.get(post.id, ())}
        return found

    def change_places(self, path, **fields):
        """Unless the office is asked, no rule is switched off and nobody loses a shift."""
        rules, shifts = self.rules_in_force(), {(s.name, s.start) for s in self.coming()}
        answer = self.desk.post(path, page=True, **fields)
        if "<form" in answer.text and answer.status_code == 200:
            self.desk.post(path, **fields)
            return
        assert rules <= self.rules_in_force(), "a rule follows its place"
        assert shifts == {(stint.name, stint.start) for stint in self.coming()}

    @act(2)
    def rename_or_merge(self):
        old = self.pick(all_rooms(self.term))
        new = {"building": self.pick(("Gym", "Sports Hall")), "room": ""}
        if old.room:
            new = {"building": old.building, "room": self.pick("1234")}
        self.change_places(f"rooms/edit?building={old.building}&room={old.room}", **new)

    @act(2)
    def group(self):
        ticked = "/".join(self.pick(all_rooms(self.term)).key)
        into, name = self.pick((("building", "Centre"), ("building", "Gym"), ("site", "North")))
        self.change_places("rooms/group", ticked=ticked, into=into, name=name)

    @act(1)
    def accept_a_grouping(self):
        for room in ("Arts 1", "Arts 2"):
            start = self.moment()
            typed = {"day": start.date(), "start": f"{start:%H:%M}", "building": room}
            self.desk.send("exams/new", "/new", course=f"Drawing in {room}", **typed)
        page = self.desk.get("rooms/")
        if "rooms/group/accept" in page.text:
            self.desk.send(page, "rooms/group/accept", building="Arts")
