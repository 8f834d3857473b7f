"""Changing what a proctor has answered about when they are free."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from proctor_local.domain.availability import ALWAYS, NEVER, Availability, Window
from proctor_local.domain.people import Proctor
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
    Of those times, only the ones in `if_needed` are left as offered only if needed.
    """
    about = list(about)
    by_hand = proctor.answered_by_hand.plus(about)
    not_asked = proctor.not_asked.without(by_hand.windows)
    answered = proctor.with_availability(free, about=about, if_needed=if_needed)
    return replace(answered, answered_by_hand=by_hand, not_asked=not_asked)


def with_answers_of_both(kept: Proctor, gone: Proctor) -> Proctor:
    """`kept`, with the more willing of the two records' answers for each time.

    A no or an "only if needed" that was entered by hand holds, whatever the other record says.
    """
    if kept.availability is None and gone.availability is None:
        return kept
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
    if_needed = kept.if_needed.plus(gone.if_needed.windows).without(plain_yes.windows)
    return kept.with_availability(
        offered.without(called_off.windows),
        about=ALWAYS.windows,
        if_needed=if_needed.plus(if_needed_by_hand.windows),
    )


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
    offered = term.offered(proctor)
    still_free = [window for window in still_working if offered.covers(window)]
    free = offered.without([busy]).plus(still_free)
    return with_hand_answer(proctor, free, [busy], if_needed=proctor.if_needed)
