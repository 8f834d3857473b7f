"""Wording that several reports share."""

from collections.abc import Iterable

from proctor_local.domain.posts import Post, Role

NO_EXAMS = "There are no exams to show."
NO_SHIFTS = "Nobody has a shift yet."
NOTHING_TO_PAY = "Nobody has a shift to be paid for yet."


def join_nonempty(separator: str, parts: Iterable[str]) -> str:
    """The parts that aren't empty, with `separator` between them."""
    return separator.join(part for part in parts if part)


def place_and_role(post: Post) -> str:
    """A post's place, with its role unless that is regular: "Gym North" or "Gym (head)"."""
    if post.role is Role.REGULAR:
        return post.place
    return f"{post.place} ({post.role.word})"
