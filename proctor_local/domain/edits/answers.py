"""Changing what a proctor has answered about when they are free."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from proctor_local.domain.availability import NEVER, Availability, Offer, Window
from proctor_local.domain.people import Proctor
from proctor_local.domain.statements import Statements
from proctor_local.domain.term import Term


def with_hand_answer(
    proctor: Proctor,
    free: Availability,
    about: Iterable[Window],
    *,
    if_needed: Availability = NEVER,
) -> Proctor:
    """The proctor with `free` as their whole availability, after an answer entered in the app.

    The times that the answer is `about` are noted as answered by hand, and no longer as not asked.
    Of those times, only the ones in `if_needed` are left as offered only if needed. What the
    proctor said about other times is kept as it was said.
    """
    times = Availability.of(about)
    if_needed = proctor.if_needed.without(times.windows).plus(if_needed.windows)
    offer = Offer(free, if_needed.within(free))
    answered = proctor.with_statements(proctor.statements.with_hours(offer, times), offer)
    return noted_as_by_hand(answered, times)


def noted_as_by_hand(proctor: Proctor, times: Availability) -> Proctor:
    """The proctor with these times noted as answered by hand, and no longer as not asked."""
    by_hand = proctor.answered_by_hand.plus(times.windows)
    not_asked = proctor.not_asked.without(by_hand.windows)
    return replace(proctor, answered_by_hand=by_hand, not_asked=not_asked)


def with_answers_of_both(kept: Proctor, gone: Proctor) -> Proctor:
    """`kept`, with the more willing of the two records' answers for each time.

    A no or an "only if needed" that was entered by hand holds, whatever the other record says.
    """
    if kept.availability is None and gone.availability is None:
        return kept
    offer = _more_willing_offer(kept, gone)
    both = Statements(
        kept.statements.free.either(gone.statements.free, offer.free),
        kept.statements.plain_yes.either(gone.statements.plain_yes, offer.plain_yes),
    )
    settled = kept.answered_by_hand.plus(gone.answered_by_hand.windows)
    for proctor in (kept, gone):
        assumed = proctor.not_asked.within(proctor.statements.free.hours)
        settled = settled.plus(assumed.windows)
    return kept.with_statements(_with_least_willing(both, offer, settled), offer)


def _with_least_willing(statements: Statements, offer: Offer, times: Availability) -> Statements:
    """The statements, with each no or "only if needed" that `offer` has in these times."""
    return Statements(
        statements.free.with_hours(NEVER, times.without(offer.free.windows)),
        statements.plain_yes.with_hours(NEVER, times.without(offer.plain_yes.windows)),
    )


def _more_willing_offer(kept: Proctor, gone: Proctor) -> Offer:
    offered = NEVER
    plain_yes = NEVER
    called_off = NEVER
    if_needed_by_hand = NEVER
    for proctor in (kept, gone):
        free = proctor.availability or NEVER
        by_hand = proctor.answered_by_hand
        offered = offered.plus(free.windows)
        # A time that was only assumed for a moved shift is no yes.
        not_a_yes = proctor.if_needed.windows + proctor.not_asked.windows
        plain_yes = plain_yes.plus(free.without(not_a_yes).windows)
        called_off = called_off.plus(by_hand.without(free.windows).windows)
        if_needed_by_hand = if_needed_by_hand.plus(by_hand.within(proctor.if_needed).windows)
    free = offered.without(called_off.windows)
    if_needed = kept.if_needed.plus(gone.if_needed.windows).without(plain_yes.windows)
    return Offer(free, if_needed.plus(if_needed_by_hand.windows).within(free))


def with_time_called_off(
    term: Term, proctor: Proctor, busy: Window, still_working: Sequence[Window]
) -> Proctor:
    """The proctor, who has said that they can't come during `busy`.

    `still_working` has the times of earlier shifts that run into `busy`. Those shifts stay valid.
    """
    if proctor.availability is None:
        # They still count as not having answered, so only the time that is called off is noted.
        called_off = Availability.of([busy]).without(still_working)
        return replace(proctor, answered_by_hand=proctor.answered_by_hand.plus(called_off.windows))
    offer = term.offer(proctor)
    still_free = [window for window in still_working if offer.free.covers(window)]
    free = offer.free.without([busy]).plus(still_free)
    times = Availability.of([busy])
    statements = proctor.statements.with_hours(Offer(free, offer.if_needed), times)
    return noted_as_by_hand(term.restated(proctor, statements), times)
