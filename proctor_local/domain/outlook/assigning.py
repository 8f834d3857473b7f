from dataclasses import dataclass

from proctor_local.domain.edits.proposal import lay_schedule_over
from proctor_local.domain.term import Term
from proctor_local.domain.work.past import settled_past


@dataclass(frozen=True)
class ProposedSchedule:
    started_from: Term
    solved: Term
    proof: str = ""
    rule_costs: tuple[str, ...] = ()

    def over(self, current: Term) -> Term:
        return lay_schedule_over(self.started_from, self.solved, current, settled_past(current))
