"""What each timetable file last said, so that a revised file can be compared with it."""

from dataclasses import dataclass, field
from functools import cached_property

from proctor_local.domain.ids import new_id
from proctor_local.domain.posts import Post


@dataclass(frozen=True)
class Source:
    """A timetable file as it was last imported. Its name may change from one import to the next.

    Each post of a source has the id of the term's post that was made from it. If the two posts
    differ, the term's post was changed by hand. If the term has no post with that id, the post was
    cancelled by hand.
    """

    name: str
    posts: tuple[Post, ...]
    id: str = field(default_factory=new_id)

    @cached_property
    def sort_key(self) -> tuple[object, ...]:
        """By name and then by rows. The id is random, so it only parts files that are alike."""
        return self.name, [(post.key, post.courses) for post in self.posts], self.id
