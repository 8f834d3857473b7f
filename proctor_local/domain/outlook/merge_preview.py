"""What merging two proctors into one person would do to pay and to the hard rules."""

from decimal import Decimal
from typing import NamedTuple

from proctor_local.domain.pay.effects import pay_changes
from proctor_local.domain.rules.checking import Breach, breaches
from proctor_local.domain.term import Term


class MergePreview(NamedTuple):
    """The consequences of merging two proctors."""

    pay_difference: Decimal
    """How much more the merged person earns for work already done than the two did together."""
    new_breaches: list[Breach]
    """The breaches of a rule that wasn't broken at the same post before."""


def preview_merge(before: Term, after: Term) -> MergePreview:
    """Compare a term with the same term after two of its proctors have been merged."""
    changes = pay_changes(before, after, so_far=True)
    pay_difference = sum((change.difference or Decimal(0) for change in changes), Decimal(0))
    known = {(breach.post.id, breach.rule) for breach in breaches(before)}
    new_breaches = [
        breach for breach in breaches(after) if (breach.post.id, breach.rule) not in known
    ]
    return MergePreview(pay_difference, new_breaches)
