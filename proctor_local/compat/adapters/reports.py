"""Released names of `reports` that were replaced."""

from proctor_local.compat.adapters.arguments import with_released_arguments
from proctor_local.reports.payroll import pay_period_table

week_table = with_released_arguments(pay_period_table, week="pay_period")
