"""The hard rules, and finding where a schedule breaks them."""

from proctor_local.domain.rules.checking import Breach, breaches
from proctor_local.domain.rules.shapes import Rule

__all__ = ["Breach", "Rule", "breaches"]
