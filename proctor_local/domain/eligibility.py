"""Whether a proctor may work in a post's place and role, regardless of when they are free.

Two roles need a qualification: head of a building, and proctor of a special arrangement exam (SAE).
A proctor may also refuse places, which are buildings or rooms.
"""

from functools import lru_cache

from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post, Role
from proctor_local.domain.wording.text import Phrase, squash

_CACHED_COMPARISONS = 50_000
_NOT_A_HEAD = Phrase("isn't a head proctor", "aren't head proctors")
_NOT_SAE = Phrase("isn't an SAE proctor", "aren't SAE proctors")


def suits(proctor: Proctor, post: Post) -> bool:
    """Whether the proctor has the post's qualification and class, and accepts its place."""
    return not unsuited_because(proctor, post)


def unsuited_because(proctor: Proctor, post: Post) -> str:
    """Why the proctor doesn't suit the post, as words that follow their name, or "" if they do."""
    if unqualified := _missing_qualification(proctor, post):
        return unqualified.of_one
    if post.min_class and proctor.proctor_class.rank < post.min_class.rank:
        return _too_junior_for(post).of_one
    if place := refused_place(proctor, post):
        return f"won't work in {place}"
    return ""


def unsuited_obstacle(proctor: Proctor, post: Post) -> Phrase:
    """Why the proctor can't fill an open seat at the post, as words that follow a count of people.

    Call this only for a proctor who doesn't suit the post: it never gives an empty phrase.
    """
    if unqualified := _missing_qualification(proctor, post):
        return unqualified
    if place := refused_place(proctor, post):
        return Phrase(f"refuses {place}", f"refuse {place}")
    return _too_junior_for(post)


def refused_place(proctor: Proctor, post: Post) -> str:
    """The post's building or room as it is written in `proctor.refused`, or "" if not refused."""
    for refusal in proctor.refused:
        if names_place(refusal, post.building) or names_place(refusal, post.building, post.room):
            return refusal
    return ""


@lru_cache(maxsize=_CACHED_COMPARISONS)
def names_place(text: str, building: str, room: str = "") -> bool:
    """Whether a text such as a refusal is the name of this room, or of this whole building."""
    # A timetable may give building and room in one cell, so the joined name counts too.
    names = {squash(f"{building}/{room}"), squash(building + room)}
    return squash(text) in names or squash(text.replace("/", "")) in names


def write_refusal(building: str, room: str = "") -> str:
    """A place as `Proctor.refused` has it: "Building" or "Building/Room"."""
    return f"{building}/{room}" if room else building


def _missing_qualification(proctor: Proctor, post: Post) -> Phrase | None:
    """Words for the qualification that the post's role needs and the proctor lacks, if any."""
    if post.role is Role.HEAD and not proctor.head:
        return _NOT_A_HEAD
    if post.role is Role.SAE and not proctor.sae:
        return _NOT_SAE
    return None


def _too_junior_for(post: Post) -> Phrase:
    return Phrase(f"isn't {post.min_class} or above", f"aren't {post.min_class} or above")
