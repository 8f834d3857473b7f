"""What an import, a merge of two proctors or a restore would do, for the office to see first."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from proctor_local.domain.edits.shift_changes import ShiftChange, shift_changes
from proctor_local.domain.pay.effects import PayChange, pay_changes, reopened_pay_periods
from proctor_local.domain.pay.periods import PayPeriod
from proctor_local.domain.rules.checking import Breach, breaches, new_breaches
from proctor_local.domain.term import Term
from proctor_local.domain.work.past import ended_post_ids
from proctor_local.domain.work.recording import record_begun_shifts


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
        return _total_difference(self.pay_changes)


def _total_difference(changes: Iterable[PayChange]) -> Decimal:
    """The sum of the changes in pay, leaving out anyone whose pay lacks a rate."""
    return sum((change.difference or Decimal(0) for change in changes), Decimal(0))


def preview_import(before: Term, after: Term) -> ImportPreview:
    """Compare a term with what an import would make of the term."""
    return ImportPreview(
        shift_changes=_changes_to_coming_shifts(before, after),
        pay_changes=pay_changes(before, after) if before.settings.rates else [],
        new_breaches=_new_breaches_to_mend(before, after),
    )


def _changes_to_coming_shifts(before: Term, after: Term) -> list[ShiftChange]:
    return [
        change
        for change in shift_changes(before, after)
        if change.was is None or not before.has_begun(change.was.start)
    ]


def _new_breaches_to_mend(before: Term, after: Term) -> list[Breach]:
    ended = ended_post_ids(after)
    found = new_breaches(breaches, before, after)
    return [breach for breach in found if breach.post.id not in ended]


class MergePreview(NamedTuple):
    """The consequences of merging two proctors."""

    pay_difference: Decimal
    """How much more the merged person earns for work already done than the two did together."""
    new_breaches: list[Breach]
    """The breaches of a rule that wasn't broken at the same post before."""


def preview_merge(before: Term, after: Term) -> MergePreview:
    """Compare a term with the same term after two of its proctors have been merged."""
    changes = pay_changes(before, after, so_far=True)
    pay_difference = _total_difference(changes)
    # By post and not by person, as a breach of either record's own is nothing new.
    known = {(breach.post.id, breach.rule) for breach in breaches(before)}
    found = [breach for breach in breaches(after) if (breach.post.id, breach.rule) not in known]
    return MergePreview(pay_difference, found)


@dataclass(frozen=True)
class RestorePreview:
    """The consequences of a restore, each under the id of a term that is there at present."""

    reopened: dict[str, list[PayPeriod]]
    """The closed pay periods that the backup lacks, or has in another form than was paid."""
    pay_changes: dict[str, list[PayChange]]
    """The changes in pay for work already done, in the terms that the backup has too."""

    @property
    def reopens_pay(self) -> bool:
        """Whether any closed pay period would be reopened, and so could be paid twice."""
        return any(self.reopened.values())


def preview_restore(present: Iterable[Term], backed_up: Iterable[Term]) -> RestorePreview:
    """Compare the present terms with the terms of a backup that would replace them all."""
    backed_up_by_id = {term.id: term for term in backed_up}
    reopened = {}
    changes = {}
    for term in present:
        restored = backed_up_by_id.get(term.id)
        reopened[term.id] = reopened_pay_periods(term, restored)
        if restored is not None:
            before = record_begun_shifts(term)
            after = record_begun_shifts(restored.at(term.as_of))
            changes[term.id] = pay_changes(before, after, so_far=True)
    return RestorePreview(reopened, changes)
