"""Released methods and properties that a class no longer has."""

MEMBERS: dict[str, dict[str, str]] = {
    "domain.pay.payroll": {"PayPeriod.status": "compat.adapters.domain:status"},
    "domain.term": {"Term.marks": "compat.adapters.domain:marks"},
}
"""By today's module and "Class.member": the "module:name" of the function or property to use."""
