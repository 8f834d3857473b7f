from dataclasses import dataclass, field

from proctor_local.domain.ids import new_id
from proctor_local.domain.posts import Post


@dataclass(frozen=True)
class Source:
    """A timetable file as it was last imported, under whatever name.

    Each of its posts has the id of the post that it became. Where the two differ, the post was
    changed by hand; where that post is gone, it was cancelled by hand.
    """

    name: str
    posts: tuple[Post, ...]
    id: str = field(default_factory=new_id)
