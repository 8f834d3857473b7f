"""Which of the possible moves the office is offered, and which warnings it may override."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from proctor_local.domain.outlook.candidates import Candidate, for_seat
from proctor_local.domain.outlook.cover import Chain, chains_to_offer
from proctor_local.domain.outlook.empty_rooms import rooms_to_staff
from proctor_local.domain.posts import Post
from proctor_local.domain.rules.checking import Breach
from proctor_local.domain.rules.shapes import Rule
from proctor_local.domain.term import Term

# Ranking every proctor for a seat takes time, so only the first few open posts get an offer.
_MOST_POSTS_WITH_OFFERS = 4
_MOST_PEOPLE_OFFERED = 4


class CandidateGroups(NamedTuple):
    """Candidates, divided by what stands in their way. Each group keeps the order given."""

    free: list[Candidate]
    """These break no rule, and aren't in `busy`."""
    busy: list[Candidate]
    """These break no rule, but the proctor would have to leave another post."""
    barred: list[Candidate]
    """These would break a hard rule."""


def group_people(candidates: Iterable[Candidate]) -> CandidateGroups:
    """Divide the people who might take one seat into the free, the busy and the barred."""
    groups = CandidateGroups(free=[], busy=[], barred=[])
    for candidate in candidates:
        if candidate.warnings:
            groups.barred.append(candidate)
        elif candidate.move.leaving:
            groups.busy.append(candidate)
        else:
            groups.free.append(candidate)
    return groups


def group_posts(candidates: Sequence[Candidate]) -> CandidateGroups:
    """Divide the posts that one person might take into the free and the barred.

    No post counts as busy, since the office has already chosen to move this person.
    """
    free = [candidate for candidate in candidates if not candidate.warnings]
    barred = [candidate for candidate in candidates if candidate.warnings]
    return CandidateGroups(free=free, busy=[], barred=barred)


class SeatOffer(NamedTuple):
    """The ways to fill an open seat."""

    people: CandidateGroups
    chains: list[Chain]
    """The moves that are offered in one click, best first."""


def offer_for_open_seat(term: Term, post: Post) -> SeatOffer:
    """Everyone who might take an open seat at a post. The offer is empty if no seat is open."""
    candidates = for_seat(term, post, None) if term.open_at(post) else []
    return SeatOffer(group_people(candidates), chains_to_offer(term, post))


class CoverOffer(NamedTuple):
    """The best few people who are free to take a seat, and the chains of moves that fill it."""

    free: list[Candidate]
    chains: list[Chain]


def posts_to_cover(term: Term, posts: Iterable[Post]) -> list[Post]:
    """The posts that have an open seat, in the order given, but rooms with no proctor first."""
    open_posts = [post for post in posts if term.open_at(post)]
    empty_rooms = rooms_to_staff(term, open_posts)
    return sorted(open_posts, key=lambda post: post not in empty_rooms)


def offers_of_cover(term: Term, open_posts: Sequence[Post]) -> dict[Post, CoverOffer]:
    """A short offer for each of the first few of these posts, all of which have an open seat."""
    offers = {}
    for post in open_posts[:_MOST_POSTS_WITH_OFFERS]:
        offer = offer_for_open_seat(term, post)
        offers[post] = CoverOffer(offer.people.free[:_MOST_PEOPLE_OFFERED], offer.chains)
    return offers


def may_offer_override(breaches: Iterable[Breach], *, extra_seat_wanted: bool) -> bool:
    """Whether the office may be asked to accept all of these breaches, so that a move is made.

    Overstaffing is offered only if the office chose a post that it knew to be full. Otherwise
    overstaffing means that the seat was filled after the page was shown.
    """
    for breach in breaches:
        if not breach.rule.overridable:
            return False
        if breach.rule is Rule.NOT_OVERSTAFFED and not extra_seat_wanted:
            return False
    return True
