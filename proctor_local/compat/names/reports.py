"""Where each released name of `reports` is now."""

MOVED = {
    "reports.catalogue": {
        "Entry": "reports.catalogue:ReportKind",
    },
    "reports.grids": {
        "by_class": "reports.grids:schedule_by_class",
        "needed": "reports.grids:proctors_needed",
        "scheduled": "reports.grids:proctors_scheduled",
    },
    "reports.individual": {
        "summary": "reports.individual:letter_summary",
    },
    "reports.mail": {
        "draft": "reports.mail:email_draft",
    },
    "reports.model": {
        "figure": "reports.model:figure_column",
    },
    "reports.payroll": {
        "week_table": "compat.adapters.reports:week_table",
    },
}
