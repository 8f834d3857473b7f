"""What a merge of two proctors does about their rates and their leaving, to be read first."""

from collections.abc import Iterator
from datetime import date

from proctor_local.domain.pay.rates import RateCard
from proctor_local.domain.people import Proctor
from proctor_local.domain.records import PayKind
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import money, short_day
from proctor_local.domain.wording.text import counted
from proctor_local.domain.work.duties import duties_of


def merge_notes(before: Term, after: Term, kept: Proctor, gone: Proctor) -> list[str]:
    """Sentences on the merge of `gone` into `kept`, which turns `before` into `after`."""
    return [*_on_rates(before, after, kept, gone), *_on_leaving(before, after, kept, gone)]


def _on_rates(before: Term, after: Term, kept: Proctor, gone: Proctor) -> Iterator[str]:
    def latest_rate(term: Term, proctor: Proctor, kind: PayKind) -> str:
        card = RateCard(term.settings.rates)
        rate = card.find(kind, date.max, proctor.id, proctor.proctor_class)
        return money(rate.hourly) if rate else "no rate"

    for kind in PayKind:
        if latest_rate(before, kept, kind) != latest_rate(before, gone, kind):
            yield (
                f"The records have different rates. {kind.label} shifts to come get "
                f"{latest_rate(after, kept, kind)}. Work already done keeps its rate. "
                "For back pay, set their rate afterwards under Pay, Rules."
            )
            return


def _on_leaving(before: Term, after: Term, kept: Proctor, gone: Proctor) -> Iterator[str]:
    if kept.left_on == gone.left_on:
        return
    left_on = after.proctor[kept.id].left_on
    if left_on is None:
        yield "One record has left, but the other has worked since. They count as still here."
        return
    held = {duty.id for proctor in (kept, gone) for duty in duties_of(before, proctor.id)}
    given_up = held - {duty.id for duty in duties_of(after, kept.id)}
    duties = counted(len(given_up), "duty", "duties")
    yield f"They leave from {short_day(left_on)}, giving up {duties}."
