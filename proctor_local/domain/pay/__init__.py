"""From the register of work to money.

One person's pay is worked out in these steps:

1. `tariff` gathers the rates, rules and settings: the office's, or a closed pay period's own.
2. `pricing` cuts the person's work into pieces that each have one hourly rate.
3. `lines` adds the pieces of a pay period up into pay lines, and rounds each line once.
4. `adjustments` compares a closed pay period's lines with what was paid for it.
"""

from proctor_local.domain.pay.periods import PayPeriod, close_pay_period, pay_periods

__all__ = ["PayPeriod", "close_pay_period", "pay_periods"]
