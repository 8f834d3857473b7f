"""The exam rooms that have no proctor, which are a schedule's gravest problem."""

from collections.abc import Iterable

from proctor_local.domain.posts import Post
from proctor_local.domain.score.coverage import is_empty_room
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import counted
from proctor_local.domain.work.past import has_ended


def rooms_to_staff(term: Term, posts: Iterable[Post]) -> list[Post]:
    """The exam rooms among `posts` that have no proctor, and whose exams aren't over."""
    return [post for post in posts if is_empty_room(term, post) and not has_ended(term, post)]


def describe_empty_rooms(count: int) -> str:
    """How many rooms are empty, in the words of every page: "3 rooms have no proctor"."""
    return f"{counted(count, 'room has', 'rooms have')} no proctor"
