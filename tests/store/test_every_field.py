"""Whatever a term can hold is stored, and read back the same."""

from contextlib import closing
from dataclasses import fields, is_dataclass, replace
from datetime import date, datetime, time
from decimal import Decimal
from enum import Enum
from types import UnionType
from typing import get_args, get_origin, get_type_hints

import pytest

from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.settings import Settings
from proctor_local.store import Store, rows
from proctor_local.store.codec import from_json, to_json
from tests.builders import at, proctor, term

PLAIN = {str: "é", int: 7, float: 1.5, bool: True, Decimal: Decimal("1.25")}
PLAIN |= {datetime: at(0, 9), date: at(0, 9).date(), time: time(9)}


def filled(kind):
    """A value with something in every field, however deep."""
    if isinstance(kind, UnionType):
        return filled(get_args(kind)[0])
    if get_origin(kind) is tuple:
        return tuple(filled(each) for each in get_args(kind) if each is not ...)
    if kind in PLAIN or issubclass(kind, Enum):
        return PLAIN.get(kind) or list(kind)[-1]
    hints = get_type_hints(kind)
    names = [field.name for field in fields(kind)] if is_dataclass(kind) else list(hints)
    return kind(**{name: filled(hints[name]) for name in names})


@pytest.mark.parametrize("kind", [Settings, Proctor, Post, *rows.RECORD_KINDS.values()])
def test_every_field_reads_back(kind):
    assert from_json(kind, to_json(filled(kind))) == filled(kind)


def test_a_row_that_could_not_be_read_back_is_never_written(store):
    store.add(term([proctor("Ann")], []), "Start")
    unreadable = replace(proctor("Ann"), reply=replace(filled(Proctor).reply, shifts=(("x", "y"),)))
    with pytest.raises(ValueError, match="isoformat"):
        store.change("t", "Break it", lambda old: replace(old, proctors=(unreadable,)))
    assert store.term("t").proctors == (proctor("Ann"),)


def test_every_field_of_a_person_and_of_a_post_outlasts_a_restart(store):
    full = term([filled(Proctor)], [filled(Post)])
    store.add(full, "Start")
    with closing(Store(store.path.parent)) as again:
        assert again.term("t") == full
