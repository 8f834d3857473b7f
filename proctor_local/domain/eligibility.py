"""Rule 2: where, and in what role, a proctor may work."""

from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post, Role
from proctor_local.domain.wording.text import squash


def refuses(proctor: Proctor, post: Post) -> str:
    """The refusal that covers this post, or nothing."""
    if not proctor.refused:
        return ""
    # A timetable may give building and room in one cell, so the joined name counts too.
    names = {squash(n) for n in (post.building, f"{post.building}/{post.room}", post.place)}
    for place in proctor.refused:
        if {squash(place), squash(place.replace("/", ""))} & names:
            return place
    return ""


def unsuited_because(proctor: Proctor, post: Post) -> str:
    """Why not, as words that follow the proctor's name, or nothing."""
    if post.role is Role.HEAD and not proctor.head:
        return "isn't a head proctor"
    if post.role is Role.SAE and not proctor.sae:
        return "isn't an SAE proctor"
    if post.min_class and proctor.proctor_class.rank < post.min_class.rank:
        return f"isn't {post.min_class} or above"
    if place := refuses(proctor, post):
        return f"won't work in {place}"
    return ""


def suits(proctor: Proctor, post: Post) -> bool:
    return not unsuited_because(proctor, post)
