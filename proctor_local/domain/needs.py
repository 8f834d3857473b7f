"""What a seat can be kept for: a class, which means that class or above, or a tag."""

from dataclasses import dataclass

from proctor_local.domain.people import Proctor, ProctorClass
from proctor_local.domain.posts import Post, Role
from proctor_local.domain.wording.text import counted, fold, squash

_CLASSES = {fold(name): name for name in ProctorClass}


def class_named_by(need: str) -> ProctorClass | None:
    return _CLASSES.get(fold(need))


def meets_need(proctor: Proctor, need: str) -> bool:
    least = class_named_by(need)
    tagged = any(fold(tag) == fold(need) for tag in proctor.tags)
    return tagged or bool(least and proctor.proctor_class.rank >= least.rank)


def describe_need(need: str) -> str:
    return f"someone {need} or above" if class_named_by(need) else f"someone tagged “{need}”"


@dataclass(frozen=True)
class NeedRule:
    """Every room of some size keeps a seat; in every building if none is named."""

    need: str
    least_seats: int = 2
    role: Role = Role.REGULAR
    building: str = ""

    def adds_to(self, post: Post, needs: list[str]) -> bool:
        there = squash(self.building) in ("", post.key[1])
        if not (there and post.role is self.role and post.seats >= self.least_seats):
            return False
        least = class_named_by(self.need)
        ranks = [name.rank for name in map(class_named_by, needs) if name]
        covered = least and max(ranks, default=-1) >= least.rank
        return not (covered or fold(self.need) in map(fold, needs))

    def __str__(self) -> str:
        what = "room" if self.role is Role.REGULAR else f"{self.role.word} post"
        where = f" in {self.building}" * bool(self.building)
        size = f" with {counted(self.least_seats, 'seat')} or more" * (self.least_seats > 1)
        return f"Every {what}{where}{size} has {describe_need(self.need)}"
