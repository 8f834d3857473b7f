"""Whether a proctor may work in a post's place and role, regardless of when they are free.

Two roles need a qualification: head of a building, and proctor of a special arrangement exam (SAE).
A proctor may also refuse places, which are buildings or rooms.
"""

from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post, Role
from proctor_local.domain.wording.text import Phrase, squash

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
    if not proctor.refused:
        return ""
    # A timetable may give building and room in one cell, so the joined name counts too.
    names_of_post = {
        squash(post.building),
        squash(f"{post.building}/{post.room}"),
        squash(post.place),
    }
    for place in proctor.refused:
        if squash(place) in names_of_post or squash(place.replace("/", "")) in names_of_post:
            return place
    return ""


def _missing_qualification(proctor: Proctor, post: Post) -> Phrase | None:
    """Words for the qualification that the post's role needs and the proctor lacks, if any."""
    if post.role is Role.HEAD and not proctor.head:
        return _NOT_A_HEAD
    if post.role is Role.SAE and not proctor.sae:
        return _NOT_SAE
    return None


def _too_junior_for(post: Post) -> Phrase:
    return Phrase(f"isn't {post.min_class} or above", f"aren't {post.min_class} or above")
