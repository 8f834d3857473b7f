"""What confirming an import would do to people's shifts and pay."""

from dataclasses import dataclass
from decimal import Decimal

from proctor_local.domain.edits.shift_changes import ShiftChange, shift_changes
from proctor_local.domain.pay.effects import PayChange, pay_changes
from proctor_local.domain.rules.checking import Breach, breaches
from proctor_local.domain.term import Term
from proctor_local.domain.work.past import ended_post_ids


@dataclass(frozen=True)
class ImportPreview:
    """The consequences of an import, beyond the posts and people that the file itself lists."""

    shift_changes: list[ShiftChange]
    """The shifts that are gained, lost or moved, except those that have begun."""
    pay_changes: list[PayChange]
    """For the whole term. Empty while the term has no rates."""
    new_breaches: list[Breach]
    """The hard rules that would newly be broken, at posts that haven't ended."""

    @property
    def lost_shifts(self) -> list[ShiftChange]:
        return [change for change in self.shift_changes if change.now is None]

    @property
    def pay_difference(self) -> Decimal:
        """The sum of the changes in pay, leaving out anyone whose pay lacks a rate."""
        return sum((change.difference or Decimal(0) for change in self.pay_changes), Decimal(0))


def preview_import(before: Term, after: Term) -> ImportPreview:
    """Compare a term with what an import would make of the term."""
    return ImportPreview(
        shift_changes=_changes_to_coming_shifts(before, after),
        pay_changes=pay_changes(before, after) if before.settings.rates else [],
        new_breaches=_new_breaches(before, after),
    )


def _changes_to_coming_shifts(before: Term, after: Term) -> list[ShiftChange]:
    return [
        change
        for change in shift_changes(before, after)
        if change.was is None or not before.has_begun(change.was.start)
    ]


def _new_breaches(before: Term, after: Term) -> list[Breach]:
    # A breach is new if it reads differently, even when its post and rule are the same.
    known = {str(breach) for breach in breaches(before)} if before.shifts else set()
    ended = ended_post_ids(after)
    return [
        breach
        for breach in breaches(after)
        if str(breach) not in known and breach.post.id not in ended
    ]
