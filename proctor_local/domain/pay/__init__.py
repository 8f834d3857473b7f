"""From the record of work to money."""

from proctor_local.domain.pay.payroll import Week, close_week, weeks

__all__ = ["Week", "close_week", "weeks"]
