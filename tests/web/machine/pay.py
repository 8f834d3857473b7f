"""Acts on rates, pay rules, stated sums and settings, and closing a pay period."""

from proctor_local.web.pages import fingerprint
from tests.web.machine.model import RATES, Model, act

RULES_OF_TIME = (
    ("time-after", {"minutes": 15}),
    ("time-after", {"minutes": 60, "role": "head"}),
    ("period", {"span": "half month"}),
)
RULES_OF_MONEY = (
    ("shift-minimum", {"minutes": 180}),
    ("day-minimum", {"minutes": 240}),
    ("evening", {"percent": 25}),
    ("sunday", {"percent": 100}),
    ("overtime", {"percent": 50, "hours": 8}),
    ("holiday-pay", {"percent": "12.07"}),
)


class PayActs(Model):
    @act(4)
    def add_a_pay_rule(self):
        kind, typed = self.pick(
            RULES_OF_TIME if self.has_plain_pay else RULES_OF_TIME + RULES_OF_MONEY
        )
        self.desk.pay_rule(kind, starts=self.pick(("", self.moment().date())), **typed)

    @act(1)
    def remove_a_pay_rule(self):
        self.desk.post(f"pay/rules/{fingerprint(self.pick(self.term.settings.pay_rules))}/delete")

    @act(2)
    def set_a_rate(self):
        hourly = RATES["regular"] if self.has_plain_pay else self.pick(("61.10", "75"))
        typed = {"whom": self.pick((self.person().id, "rookie")), "starts": self.moment().date()}
        back_pay = self.pick(("yes", "no"))
        self.desk.post("pay/rates", kind="regular", hourly=hourly, back_pay=back_pay, **typed)

    @act(1)
    def remove_a_rate(self):
        special = [
            rate for rate in self.term.settings.rates if rate.person_id or rate.proctor_class
        ]
        self.desk.post(f"pay/rates/{fingerprint(self.pick(special))}/delete")

    @act(1)
    def remove_a_rate_and_set_it_again(self):
        self.desk.post("pay/rates/regular/2020-01-01/delete")
        self.desk.post("pay/rates", kind="regular", hourly=60, starts="2020-01-01", back_pay="yes")
        self.first_step = self.desk.store.next_undo("t").id

    @act(2)
    def stated_sum(self):
        if self.term.sums and self.random.random() < 0.4:
            self.desk.post(f"pay/sums/{self.pick(self.term.sums).id}/delete")
        else:
            typed = {"paid_on": self.moment().date(), "amount": "12.50", "reason": "Travel"}
            self.desk.post("pay/sums", payee=self.person().id, **typed)

    @act(2)
    def settings(self):
        choice = self.random.randrange(3)
        if choice == 0:
            self.desk.send("settings", "settings/pay", week_starts=self.random.randrange(7))
        elif choice == 1:
            self.desk.send("settings", "settings/rules", rest_hours=self.pick(("", "12")))
        elif not self.closed_lines:
            self.desk.send("settings", "settings/staffing", report_minutes=self.pick((15, 30, 60)))

    @act(3)
    def close(self):
        lines, sheets = self.desk.hr(), self.timesheets()
        first = self.pick(sorted({n["week_start"] for n in lines if n["status"] != "closed"})[:1])
        if first > str(self.desk.now.date()):
            return
        assert self.desk.send(f"pay/{first}/close", "/close").status_code == 303
        self.closed_lines += [n | {"status": "closed"} for n in lines if n["week_start"] == first]
        self.closed_lines.sort(key=lambda line: line["week_start"])
        closing = [row | {"Status": "closed"} for row in sheets if row["Period start"] == first]
        self.closed_timesheets += closing
        self.closed_timesheets.sort(key=lambda row: row["Period start"])
