"""A schedule that Assign or Repair proposes, and how it compares with the current schedule."""

from collections.abc import Sequence
from dataclasses import dataclass

from proctor_local.domain.edits.proposal import lay_schedule_over
from proctor_local.domain.edits.shift_changes import ShiftChange, shift_changes
from proctor_local.domain.outlook.empty_rooms import rooms_to_staff
from proctor_local.domain.outlook.proof import CUT_SHORT
from proctor_local.domain.outlook.summary import side_by_side
from proctor_local.domain.posts import Post
from proctor_local.domain.score.penalties import Score, score
from proctor_local.domain.term import Term
from proctor_local.domain.work.past import settled_past


@dataclass(frozen=True)
class ProposedSchedule:
    """A solver's result, which waits for the office to accept or discard it."""

    started_from: Term
    """The term as it was when the solver started."""
    solved: Term
    proof: str = ""
    """What the solver proved about the rooms and seats that can be filled, as sentences."""
    rule_costs: tuple[str, ...] = ()
    """Sentences on the seats that the office's own rules leave open."""
    cut_short: bool = False
    """Whether a time limit or a stop ended the search before its own end."""

    def over(self, current: Term) -> Term:
        """The current term with the proposed shifts. Its past and all edits made meanwhile stay."""
        return lay_schedule_over(self.started_from, self.solved, current, settled_past(current))


@dataclass(frozen=True)
class ScheduleComparison:
    """What accepting a proposed schedule would do to the current term."""

    new: Term
    """The term as it would be."""
    current_score: Score
    new_score: Score
    summary: Sequence[tuple[str, ...]]
    """Rows of a label, the current figure and the new figure."""
    changes: list[ShiftChange]
    edited_meanwhile: bool
    """Whether the office changed the term after the solver started."""
    shifts_dropped: int
    """The number of proposed shifts that give way to the office's changes."""
    empty_rooms: list[Post]
    """The rooms that would have no proctor, and whose exams aren't over."""
    findings: tuple[str, ...]
    """Sentences on what the solver proved, what the rules cost, and whether it was cut short."""


def compare_with_proposal(current: Term, proposal: ProposedSchedule) -> ScheduleComparison:
    """Set the current schedule beside a proposed schedule.

    The proof and the rule costs are left out if the term was edited, as they may no longer hold.
    """
    new = proposal.over(current)
    edited = proposal.started_from != current
    findings = [] if edited else [proposal.proof, *proposal.rule_costs]
    if proposal.cut_short:
        findings.append(CUT_SHORT)
    return ScheduleComparison(
        new=new,
        current_score=score(current),
        new_score=score(new),
        summary=side_by_side(current, new),
        changes=shift_changes(current, new),
        edited_meanwhile=edited,
        shifts_dropped=len(proposal.solved.shifts - new.shifts),
        empty_rooms=rooms_to_staff(new, new.posts),
        findings=tuple(filter(None, findings)),
    )


def is_probably_a_trial(term: Term) -> bool:
    """Whether the term has no shifts and no period still to come.

    An office with such a term is far more often trying the program out on an old timetable than
    catching up on a real term.
    """
    return not term.shifts and all(term.has_begun(period) for period in term.periods)
