"""From the record of work to money."""

from proctor_local.domain.pay.payroll import PayPeriod, close_pay_period, pay_periods

__all__ = ["PayPeriod", "close_pay_period", "pay_periods"]
