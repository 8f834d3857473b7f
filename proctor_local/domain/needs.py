"""Needs: what a seat of a post can be kept for.

A need is a piece of text. It is either one of the office's own tags, such as "first aid", or the
name of a class of proctor, which means that class or above. Case and accents make no difference.
"""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass

from proctor_local.domain.people import Proctor, ProctorClass
from proctor_local.domain.posts import Post, Role, name_of_area
from proctor_local.domain.wording.text import counted, fold

_CLASS_BY_FOLDED_NAME = {fold(proctor_class): proctor_class for proctor_class in ProctorClass}


def class_named_by(need: str) -> ProctorClass | None:
    """The class of proctor that the need names, or None if the need is a tag."""
    return _CLASS_BY_FOLDED_NAME.get(fold(need))


def meets_need(proctor: Proctor, need: str) -> bool:
    """Whether the proctor has the need as a tag, or is of the class that it names or above."""
    if any(fold(tag) == fold(need) for tag in proctor.tags):
        return True
    least_class = class_named_by(need)
    return least_class is not None and proctor.proctor_class.rank >= least_class.rank


def describe_need(need: str) -> str:
    """Who meets the need, in words such as "someone veteran or above"."""
    if class_named_by(need):
        return f"someone {need} or above"
    return f"someone tagged “{need}”"


@dataclass(frozen=True)
class NeedRule:
    """The office's rule that every post of some role and size keeps a seat for a need."""

    need: str
    least_seats: int = 2
    """The rule applies only to posts with at least this many seats."""
    role: Role = Role.REGULAR
    building: str = ""
    """The building in which the rule holds, or "" for every building."""
    _: KW_ONLY
    rooms: tuple[str, ...] = ()
    """If any, the only rooms in which it holds. They brought the rule from another building."""

    def adds_to(self, post: Post, needs: list[str], period: Iterable[Post]) -> bool:
        """Whether this rule keeps one more seat at a post that already has these `needs`.

        `period` has all the posts with the same start.
        """
        return self._applies_to(post, period) and not self._is_met_by(needs)

    def _applies_to(self, post: Post, period: Iterable[Post]) -> bool:
        if post.role is not self.role or post.seats < self.least_seats:
            return False
        if self.rooms and post.is_for_the_building and post.is_within(self.building):
            return any(other.is_within(self.building, self.rooms) for other in period)
        return post.is_within(self.building, self.rooms)

    def _is_met_by(self, needs: list[str]) -> bool:
        """Whether `needs` include this rule's need, or a class above the class that it names."""
        least_class = class_named_by(self.need)
        for need in needs:
            if fold(need) == fold(self.need):
                return True
            named_class = class_named_by(need)
            if least_class and named_class and named_class.rank >= least_class.rank:
                return True
        return False

    def __str__(self) -> str:
        posts = "room" if self.role is Role.REGULAR else f"{self.role.word} post"
        if self.building:
            posts += f" in {name_of_area(self.building, self.rooms)}"
        if self.least_seats > 1:
            posts += f" with {counted(self.least_seats, 'seat')} or more"
        return f"Every {posts} has {describe_need(self.need)}"
