"""The one order of a term's proctors and posts, so that a seed always gives the same schedule."""

from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post, Role
from proctor_local.domain.wording.text import natural_order

_ROLE_ORDER = {role: index for index, role in enumerate(Role)}


def proctor_order(proctor: Proctor) -> tuple[object, ...]:
    """A sort key: by staff id, with numbers in numeric order."""
    return natural_order(proctor.staff_id), proctor.staff_id


def post_order(post: Post) -> tuple[object, ...]:
    """A sort key: by start, building, role and room. A building's head comes first."""
    building = natural_order(post.building)
    room = natural_order(post.room)
    return post.start, building, _ROLE_ORDER[post.role], room, post.key
