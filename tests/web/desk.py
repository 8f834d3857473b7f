"""An officer at the app's pages, with a clock that the test moves. It sends forms as shown."""

import csv
import html
import io
import re
from datetime import timedelta
from decimal import Decimal
from zipfile import ZipFile

from html5lib import parse
from icalendar import Calendar

from proctor_local.domain.term import Term
from proctor_local.store import Store
from tests.builders import at
from tests.web.conftest import HTMX, Visitor

HEADER = "Course,Date,Time,Building,Room,Proctors,Role\n"


def row(course, start, minutes=180, room="1", seats=1, role="regular"):
    end = start + timedelta(minutes=minutes)
    return f"{course},{start:%Y-%m-%d},{start:%H:%M}-{end:%H:%M},Gym,{room},{seats},{role}\n"


def forms_in(text):
    """Each form's address, its button's words, and what a browser would send for it."""
    for form in parse(text, namespaceHTMLElements=False).iter("form"):
        fields = {
            field.get("name"): field.get("value", "")
            for field in form.iter("input")
            if field.get("type") != "checkbox" or field.get("checked") is not None
        }
        fields |= {area.get("name"): area.text or "" for area in form.iter("textarea")}
        for select in form.iter("select"):
            options = sorted(select, key=lambda option: option.get("selected") is None)
            fields[select.get("name")] = options[0].get("value", options[0].text)
        fields.pop(None, None)
        buttons = " ".join("".join(button.itertext()) for button in form.iter("button"))
        yield form.get("action", ""), buttons, fields


class Desk(Visitor):
    """`now` is the true time. The PC's clock is ahead of it by `clock_error`."""

    def __init__(self, folder, now):
        self.folder, self._now, self.reached = folder, now, set()
        self.clock_error = timedelta()
        self.start()
        if not self.store.terms():
            self.store.add(Term("April", id="t"), "Start")
        self.now = now

    @property
    def now(self):
        return self._now

    @now.setter
    def now(self, moment):
        """Time passes. If the app doubts a clock that is right, the officer confirms it."""
        self._now = moment
        if not self.clock_error:
            self.confirm_clock()

    def confirm_clock(self):
        """Says that the PC's date is right, if the app is asking. Gives whether it was."""
        if not self.store.clock_doubt():
            return False
        self.send("/terms/", "Yes, the PC is right")
        return True

    def start(self):
        store = Store(self.folder, lambda: self.now + self.clock_error, asks_about_clock=True)
        super().__init__(store)

    def restart(self):
        self.store.close()
        self.start()

    def post(self, path, *, page=False, **fields):
        """With `page`, as htmx sends it, which is asked about what would hurt."""
        path = self.whole(path)
        writes = self.store.writes
        answer = self.client.post(path, data=fields, headers=HTMX if page else {})
        if self.store.writes != writes:
            self.reached.add(self.app.url_map.bind("").match(path.partition("?")[0], "POST")[0])
        assert answer.status_code < 500, path
        return answer

    def send(self, shown, wanted, *, page=False, **typed):
        """The form on a page, or in an answer, whose address or button has the `wanted` words."""
        text = (self.get(shown) if isinstance(shown, str) else shown).text
        only = "".join(re.findall(r"(?s)<form.*?</form>", text))
        address, fields = next(
            (address, fields)
            for address, button, fields in forms_in(only)
            if address.partition("?")[0].endswith(wanted) or wanted in button
        )
        return self.post(address, page=page, **(fields | typed))

    @staticmethod
    def value_in(answer, name):
        return re.search(rf'name="{name}" value="([^"]*)"', answer.text)[1]

    def preview(self, rows, name="timetable.csv", kind="exams", **answers):
        text = HEADER + "".join(rows) if isinstance(rows, list) else rows
        address = self.post(f"import/{kind}", file=(io.BytesIO(text.encode()), name)).location
        far_dates = [key for key in self.unanswered(address) if key.startswith("date:")]
        for question, answer in (dict.fromkeys(far_dates, "keep") | answers).items():
            self.answer(address, question, answer)
        return address

    def answer(self, preview, question, answer):
        self.post(preview, what="answer", question=question, answer=answer)

    def unanswered(self, preview):
        asked = self.get(preview).text.partition("Please answer")[2].partition("</section>")[0]
        return re.findall(r'name="question" value="([^"]*)"', asked)

    def bring(self, rows, **options):
        assert self.confirm(self.preview(rows, **options)).status_code == 303

    def hire(self, names):
        lines = "".join(f"{name.upper()},{name},veteran,yes,yes\n" for name in names.split())
        self.bring("id,name,class,head,sae\n" + lines, kind="proctors")

    def set_up(self, rows, shifts="", names="Ann Bob Cy", hourly=20):
        self.bring(rows)
        self.hire(names)
        self.rate(hourly)
        for pair in shifts.split():
            self.seat(*pair.split(":"))
        return self

    def rate(self, hourly, starts="2020-01-01", kind="regular"):
        return self.post("pay/rates", kind=kind, hourly=hourly, starts=starts)

    def who(self, name):
        return next(proctor.id for proctor in self.term.proctors if proctor.name == name)

    def exam(self, course):
        return next(post for post in self.term.posts if course in post.courses)

    def seat(self, name, course, replacing="", **options):
        ids = {"proctor": self.who(name), "post": self.exam(course).id}
        return self.post("moves", replacing=replacing and self.who(replacing), **ids, **options)

    def edit(self, course, **typed):
        path = f"exams/{self.exam(course).id}"
        return self.send(path, path, **typed)

    def cancel(self, course, button="/cancel", part=""):
        return self.send(f"exams/{self.exam(course).id}/cancel?{part and 'exam='}{part}", button)

    def absent(self, name, course):
        self.post(f"attendance/{self.exam(course).id}/{self.who(name)}/absent")

    def times(self, name, course, start, end):
        path = f"attendance/{self.exam(course).id}/{self.who(name)}/times"
        return self.send(path, "/times", start=start, end=end)

    def overrun(self, course, until):
        return self.send(f"exams/{self.exam(course).id}/overran", "/overran", until=until)

    def take_off(self, name, course):
        return self.post(f"shifts/{self.exam(course).id}/{self.who(name)}/remove")

    def call_off(self, name, course, span):
        return self.post(f"shifts/{self.exam(course).id}/{self.who(name)}/cant-come", span=span)

    def next_panel(self):
        """The panel that opens by itself after the last change."""
        address = re.search(r'data-open-panel="([^"]*)"', self.get("").text)[1]
        return self.get(html.unescape(address))

    def add_work(self, name, start, minutes, people="", **options):
        """Other work for the people named, or else for everyone."""
        end = start + timedelta(minutes=minutes)
        typed = {
            "name": name,
            "day": start.date(),
            "start": f"{start:%H:%M}",
            "end": f"{end:%H:%M}",
        }
        typed |= {f"person-{self.who(each)}": "yes" for each in people.split()}
        whom = "ticked" if people else "everyone"
        return self.post("pay/other-work", whom=whom, **typed, **options)

    def work(self, name):
        return next(work for work in self.term.other_work if work.name == name)

    def pay_rule(self, kind, **typed):
        return self.send(f"pay/rules/{kind}", kind, **({"starts": "2020-01-01"} | typed))

    def close(self, day=0):
        assert self.send(f"pay/{at(day, 0).date()}/close", "/close").status_code == 303

    def step(self, verb="undo", **options):
        return self.send("history", f"/{verb}", **options)

    def run(self, kind, **typed):
        if kind == "assign":
            self.send("assign", "/assign", seconds=1, method="heuristic-1", **typed)
        else:
            self.post("repair")
        self.finish(kind)
        shown = self.get(kind)
        if "/accept" in shown.text:
            assert self.send(shown, "/accept").status_code == 303
        else:
            self.post(f"{kind}/discard")
        return shown

    def download(self, path, **fields):
        key = re.search(r"/downloads/(\w+)", self.post(path, **fields).text)[1]
        assert self.state.jobs.get(key).finished.wait(120)
        return self.get(f"/downloads/{key}/file").data

    def mark_sent(self, name=None):
        self.send("letters", "letters/sent", who=self.who(name) if name else "due")

    def events(self, name):
        files = ZipFile(io.BytesIO(self.download("letters/zip", who=self.who(name))))
        calendar = next(files.read(file) for file in files.namelist() if file.endswith(".ics"))
        return {event["uid"]: event for event in Calendar.from_ical(calendar).events}

    def to_tell(self):
        return set(re.findall(r'aria-label="I told them: ([^"]*)"', self.get("letters").text))

    def hr(self):
        return list(
            csv.DictReader(io.StringIO(self.get("pay/export.csv").data.decode("utf-8-sig")))
        )

    def pay(self, name=None):
        return sum(Decimal(line["amount"]) for line in self.hr() if name in (None, line["name"]))

    def staffed(self):
        return {
            "+".join(post.courses) or post.role: " ".join(
                p.name for p in self.term.proctors_at(post)
            )
            for post in self.term.posts
        }
