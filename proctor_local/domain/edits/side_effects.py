"""What an edit does besides its purpose: changing pay, and costing people shifts."""

from dataclasses import dataclass, field
from typing import Self

from proctor_local.domain.edits.other_work import shifts_blocked_by_other_work
from proctor_local.domain.edits.shift_changes import ShiftChange, shift_changes
from proctor_local.domain.pay.effects import PayChange, pay_changes
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import listed

_MOST_PAY_CHANGES_NAMED = 4


@dataclass(frozen=True)
class SideEffects:
    """The results of an edit that the office should see before agreeing. Falsy if all are empty."""

    pay: list[PayChange]
    """Changes to the pay for work that is already done."""
    lost: list[ShiftChange]
    """Shifts still to come that go because the timetable or the settings change."""
    clashing: list[tuple[Proctor, Post]] = field(default_factory=list)
    """Shifts still to come that newly overlap their proctor's other work. They are not removed."""

    @classmethod
    def between(cls, before: Term, after: Term) -> Self:
        """The side effects of the edit that turns `before` into `after`."""
        pay = _changes_to_earned_pay(before, after)
        if before.other_work != after.other_work:
            return cls(pay, lost=[], clashing=_new_clashes(before, after))
        if before.posts == after.posts and before.settings == after.settings:
            # With the timetable and the settings unchanged, removing a shift is the edit's purpose.
            return cls(pay, lost=[])
        return cls(pay, lost=_lost_shifts(before, after))

    def __bool__(self) -> bool:
        return bool(self.pay or self.lost or self.clashing)

    def __str__(self) -> str:
        """Sentences on lost shifts and pay, each led by a space so that they can end a message."""
        sentences = ""
        names = listed(dict.fromkeys(change.proctor.name for change in self.lost))
        if names:
            sentences += f" {names} lost a shift."
        if self.pay:
            sentences += f" Pay: {listed(map(str, self.pay), _MOST_PAY_CHANGES_NAMED)}."
        return sentences


def _changes_to_earned_pay(before: Term, after: Term) -> list[PayChange]:
    """Changes to pay for work already done, except for people whose pay lacked a rate before."""
    changes = pay_changes(before, after, so_far=True)
    return [change for change in changes if change.before is not None]


def _new_clashes(before: Term, after: Term) -> list[tuple[Proctor, Post]]:
    old_clashes = shifts_blocked_by_other_work(before)
    return [clash for clash in shifts_blocked_by_other_work(after) if clash not in old_clashes]


def _lost_shifts(before: Term, after: Term) -> list[ShiftChange]:
    """The coming shifts that a person loses without getting another at that post or start."""
    return [
        change
        for change in shift_changes(before, after)
        if change.was and not change.now and not before.has_begun(change.was.start)
    ]
