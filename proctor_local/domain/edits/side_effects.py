"""What an edit does besides its purpose: changing pay, costing people work, and breaking rules."""

from dataclasses import dataclass, field
from typing import NamedTuple, Self

from proctor_local.domain.edits.shift_changes import shift_changes
from proctor_local.domain.extras import OtherWork
from proctor_local.domain.pay.effects import PayChange, pay_changes
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.rules.checking import (
    new_breaches,
    other_work_breaches,
    time_breaches,
    work_after_leaving,
)
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import listed
from proctor_local.domain.work.duties import Duty, duties_given_up

_MOST_PAY_CHANGES_NAMED = 4


class LostDuty(NamedTuple):
    """A shift, or an item of other work, that a person is taken off."""

    proctor: Proctor
    was: Duty


@dataclass(frozen=True)
class SideEffects:
    """The results of an edit that the office should see before agreeing. Falsy if all are empty."""

    pay: list[PayChange]
    """Changes to the pay for work that is already done."""
    lost: list[LostDuty]
    """Duties still to come that go because the timetable, other work or the settings change."""
    clashing: list[tuple[Proctor, Post]] = field(default_factory=list)
    """Coming shifts that other work or a pay rule newly puts against a rule. They stay."""
    broken_rules: list[str] = field(default_factory=list, kw_only=True)
    """A sentence for each of those shifts, and for any other duty that newly breaks a rule."""

    @classmethod
    def between(cls, before: Term, after: Term) -> Self:
        """The side effects of the edit that turns `before` into `after`."""
        lost = []
        sentences: list[str] = []
        # If no duty and no setting changes, taking someone off a duty is the edit's purpose.
        if _has_other_duties(before, after) or before.settings != after.settings:
            lost = lost_duties(before, after)
            sentences += map(str, new_breaches(work_after_leaving, before, after))
        pay = _changes_to_earned_pay(before, after)
        if not _may_add_working_time(before, after):
            return cls(pay, lost, broken_rules=sentences)
        by_shifts = new_breaches(time_breaches, before, after)
        by_other_work = new_breaches(other_work_breaches, before, after)
        clashing = [(breach.proctor, breach.post) for breach in by_shifts if breach.proctor]
        sentences += [str(breach) for breach in (*by_shifts, *by_other_work)]
        return cls(pay, lost, clashing, broken_rules=sentences)

    def __bool__(self) -> bool:
        return bool(self.pay or self.lost or self.clashing or self.broken_rules)

    def __str__(self) -> str:
        """Sentences on lost shifts and pay, each led by a space so that they can end a message."""
        sentences = ""
        names = listed(dict.fromkeys(lost.proctor.name for lost in self.lost))
        if names:
            sentences += f" {names} lost a shift."
        if self.pay:
            sentences += f" Pay: {listed(map(str, self.pay), _MOST_PAY_CHANGES_NAMED)}."
        if self.broken_rules:
            sentences += " Problems lists the work that now breaks a rule."
        return sentences


def _changes_to_earned_pay(before: Term, after: Term) -> list[PayChange]:
    """Changes to pay for work already done, except for people whose pay lacked a rate before."""
    changes = pay_changes(before, after, so_far=True)
    return [change for change in changes if change.before is not None]


def _has_other_duties(before: Term, after: Term) -> bool:
    """Whether the posts differ, or the times of the other work."""
    old_times = {work.id: work.window for work in before.other_work}
    new_times = {work.id: work.window for work in after.other_work}
    return before.posts != after.posts or old_times != new_times


def lost_duties(before: Term, after: Term) -> list[LostDuty]:
    """The coming duties that people lose. A shift that changes its room or its time is not lost."""
    lost = [
        LostDuty(change.proctor, change.was)
        for change in shift_changes(before, after)
        if change.was and not change.now
    ]
    for who in before.other_duties:
        for duty in duties_given_up(before, after, who):
            if isinstance(duty, OtherWork):
                lost.append(LostDuty(before.proctor[who], duty))
    return [each for each in lost if not before.has_begun(each.was.start)]


def _may_add_working_time(before: Term, after: Term) -> bool:
    """Whether the edit changes other work or a pay rule, as that for time after an exam."""
    if before.posts != after.posts:
        return False  # The page of such an edit lists the rules that it breaks, in its own way.
    if before.settings.pay_rules != after.settings.pay_rules:
        return True
    return before.other_work != after.other_work
