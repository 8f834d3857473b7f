"""What restoring a backup would do to pay."""

from collections.abc import Iterable
from dataclasses import dataclass

from proctor_local.domain.pay.effects import PayChange, pay_changes, reopened_pay_periods
from proctor_local.domain.pay.periods import PayPeriod
from proctor_local.domain.term import Term
from proctor_local.domain.work.recording import record_begun_shifts


@dataclass(frozen=True)
class RestorePreview:
    """The consequences of a restore, each under the name of a term that is there at present."""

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
        reopened[term.name] = reopened_pay_periods(term, restored)
        if restored is not None:
            before = record_begun_shifts(term)
            after = record_begun_shifts(restored.at(term.as_of))
            changes[term.name] = pay_changes(before, after, so_far=True)
    return RestorePreview(reopened, changes)
