"""What must be true after every act."""

import csv
import io
import re
from collections import Counter
from decimal import Decimal

from proctor_local.domain.wording.style import duration, money, short_day
from proctor_local.domain.work.register import register
from proctor_local.domain.work.worked_time import worked_window
from tests.web.machine.model import NAMES, OTHER_WORK, Model, first_name

# The slower checks, which open many pages, are made after this share of the acts.
SHARE_CHECKED_IN_FULL = 0.25


class Checks(Model):
    def check(self):
        lines = self.desk.hr()
        self.check_the_past()
        self.check_that_nobody_away_is_down_for_work()
        self.check_the_pay(lines)
        to_tell = {name.split()[0] for name in self.desk.to_tell()}
        assert to_tell == self.news(), "those with news are to be told"
        for proctor in self.term.proctors:
            for window in self.term.offer(proctor).if_needed.windows:
                assert self.term.offered(proctor).covers(window), "if needed is a kind of yes"
        if self.random.random() < SHARE_CHECKED_IN_FULL:
            self.check_that_the_pages_agree(lines)

    def check_the_past(self):
        in_the_app = {
            (first_name(entry.payee), *entry.exam, *worked_window(self.term, entry), role_of(entry))
            for entry in register(self.term)
            if not entry.absent and entry.exam.start <= self.desk.now
        }
        expected = {(s.name, s.start, s.end, *self.window(s), s.role) for s in self.worked}
        extra, missing = in_the_app - expected, expected - in_the_app
        assert not extra | missing, f"the past is what was said of it: {extra=}, {missing=}"

    def check_that_nobody_away_is_down_for_work(self):
        last_days = {first_name(p): p.left_on for p in self.term.proctors if p.left_on}
        missed = {(first_name(entry.payee), entry.exam.start) for entry in self.absences()}
        for stint in self.coming():
            has_left = stint.name in last_days and stint.start.date() >= last_days[stint.name]
            assert not has_left, f"nobody is paid after leaving: {stint}"
            assert (stint.name, stint.start) not in missed, f"nobody is paid while absent: {stint}"

    def check_the_pay(self, lines):
        closed = [line for line in lines if line["status"] == "closed"]
        assert closed == self.closed_lines, "closed pay stands"
        paid = self.total_by_name((line["name"], line["amount"]) for line in lines)
        stated = self.total_by_name((each.payee.name, each.amount) for each in self.term.sums)
        minutes = self.minutes()
        for name in NAMES:
            earned = sum(pay for pay, _ in minutes[name].values()) + stated[name]
            if self.has_plain_pay:
                assert paid[name] == earned, f"pay and adjustments equal the work of {name}"
            else:
                assert paid[name] >= len(minutes[name]) + stated[name], f"{name} is underpaid"

    def total_by_name(self, amounts):
        totals = Counter()
        for name, amount in amounts:
            totals[self.present_name(name.split()[0])] += Decimal(amount or 0)
        return totals

    def timesheets(self):
        text = self.desk.download("reports/timesheets/csv").decode("utf-8-sig")
        return list(csv.DictReader(io.StringIO(text)))

    def check_that_the_pages_agree(self, lines):
        sheets, minutes = self.timesheets(), self.minutes()
        closed = [row for row in sheets if row["Status"] == "closed"]
        assert closed == self.closed_timesheets, "a closed timesheet never changes"
        paid = self.total_by_name((line["name"], line["amount"]) for line in lines)
        assert self.total_by_name((row["Name"], row["Amount"]) for row in sheets) == paid

        open_rows = [row for row in sheets if row["Status"] != "closed"]
        hours = self.total_by_name((row["Name"], row["Hours worked"]) for row in open_rows)
        for name in NAMES:
            by_day = Counter(day for _, day in minutes[name].values())
            still_open = sum(count for day, count in by_day.items() if not self.closed_on(day))
            rounding = Decimal("0.01") * sum(bool(row["Hours worked"]) for row in open_rows)
            assert abs(hours[name] - Decimal(still_open) / 60) <= rounding, name

        if total := sum(paid.values()):
            by = self.pick(("day", "building", "role", "department"))
            assert f"All {money(total)}" in self.desk.words(f"pay/cost?by={by}")
        for proctor in self.random.sample(self.term.by_name, min(2, len(self.term.proctors))):
            self.check_a_persons_page(proctor, paid[first_name(proctor)], minutes)

    def check_a_persons_page(self, proctor, paid, minutes):
        page = self.desk.words(f"proctors/{proctor.id}")
        if shown := re.search(r"Forecast for the term (\S+)", page):
            # Two records that were merged had their closed lines rounded apart.
            rounding = Decimal("0.05") if proctor.other_records else 0
            assert abs(Decimal(re.sub(r"[^\d.]", "", shown[1])) - paid) <= rounding
        else:
            assert not paid
        for week, worked in self.minutes_by_week(minutes[first_name(proctor)]).items():
            assert f"From {short_day(week)} {duration(worked)}" in page


def role_of(entry):
    return OTHER_WORK if entry.other_work else entry.role.value
