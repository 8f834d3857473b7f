"""Comparing shifts as the reader of a letter does, to whom ids and spelling mean nothing."""

import re
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

from proctor_local.domain.posts import Role
from proctor_local.domain.records import Notice
from proctor_local.domain.wording.text import fold

_CACHED_TEXTS = 10_000


class Gist(NamedTuple):
    """What a notice tells its reader. Gists sort by time."""

    start: datetime
    end: datetime
    report: datetime
    place: str
    role: Role
    other_work: str


def gist_of(notice: Notice) -> Gist:
    """What the notice says, without its ids and with its place as `plain_words`."""
    place = plain_words(notice.place)
    return Gist(notice.start, notice.end, notice.report, place, notice.role, notice.other_work)


@lru_cache(maxsize=_CACHED_TEXTS)
def plain_words(text: str) -> str:
    """Text without case, punctuation or spaces, but for a space between two numbers.

    "PJM1" and "pjm-1" are then equal, while "Hall 1-12" and "Hall 11-2" are not.
    """
    return re.sub(r"(?<!\d) | (?!\d)", "", fold(text))
