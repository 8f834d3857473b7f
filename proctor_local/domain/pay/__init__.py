"""From the register of work to money.

One person's pay is worked out in these steps:

1. `tariff` gathers the rates, rules and settings: the present ones, or a closed pay period's own.
2. `pricing` cuts each stint (a shift or an item of other work) into pieces with one rate each.
3. `lines` adds the pieces of a pay period up into pay lines, and rounds each line once.
4. `adjustments` compares what a closed pay period comes to now with what was paid for it.

A pay period is closed once it has been handed to HR, and its stored lines then never change. A
later correction is paid as an adjustment, which is a line in the next open pay period.
"""

from proctor_local.domain.pay.periods import PayPeriod, close_pay_period, pay_periods

__all__ = ["PayPeriod", "close_pay_period", "pay_periods"]
