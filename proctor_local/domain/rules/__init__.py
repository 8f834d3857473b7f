"""The hard rules, and finding where a schedule breaks them.

`book` defines each rule with one of the classes in `shapes`, and `checking` applies the rules.
"""

from proctor_local.domain.rules.checking import Breach, breaches
from proctor_local.domain.rules.shapes import Rule

__all__ = ["Breach", "Rule", "breaches"]
