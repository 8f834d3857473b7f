"""Dataclasses to JSON and back, led by their type annotations.

A field that the stored text predates takes its default, so adding one needs no migration. Make
it keyword-only: such a field is left out while it has its default, so older text stays the same.
"""

import json
from dataclasses import MISSING, fields, is_dataclass
from datetime import date, datetime, time
from decimal import Decimal
from enum import Enum
from functools import cache, partial
from itertools import repeat
from types import UnionType
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

Value = TypeVar("Value")
_field_types = cache(get_type_hints)


def to_json(value: Any) -> str:
    return json.dumps(value, default=_plain, separators=(",", ":"))


def from_json(kind: type[Value], text: str) -> Value:
    value: Value = _built(kind, json.loads(text))
    return value


def identity_json(value: Any) -> str:
    """The text of only those fields that tell records apart."""
    return json.dumps(value, default=partial(_plain, compared=True), separators=(",", ":"))


def keyword_fields_to_json(value: Any) -> str:
    """The keyword-only fields, for the `more` column of a table."""
    later = {name for name, default in _stored(value.__class__, False) if default is not MISSING}
    return to_json({name: item for name, item in _plain(value).items() if name in later})


def keyword_fields_from_json(kind: Any, text: str) -> dict[str, Any]:
    return {name: _built(_field_types(kind)[name], item) for name, item in json.loads(text).items()}


@cache
def _stored(kind: Any, compared: bool) -> list[tuple[str, Any]]:
    """Each field's name, and the value at which it is left out."""
    kept = (field for field in fields(kind) if field.compare or not compared)
    return [(field.name, field.default if field.kw_only else MISSING) for field in kept]


def _plain(value: Any, compared: bool = False) -> Any:
    if is_dataclass(value):
        items = ((n, getattr(value, n), usual) for n, usual in _stored(type(value), compared))  # type: ignore[arg-type]
        return {name: item for name, item, usual in items if usual is MISSING or item != usual}
    return str(value) if isinstance(value, Decimal) else value.isoformat()


def _built(kind: Any, plain: Any) -> Any:
    if plain is None:
        return None
    if isinstance(kind, UnionType):
        return _built(get_args(kind)[0], plain)
    if get_origin(kind) is tuple:
        kinds = get_args(kind)
        return tuple(map(_built, repeat(kinds[0]) if kinds[-1] is ... else kinds, plain))
    if kind in (date, datetime, time):
        return kind.fromisoformat(plain)
    if kind is Decimal or issubclass(kind, Enum):
        return kind(plain)
    if issubclass(kind, tuple):
        return kind(*map(_built, _field_types(kind).values(), plain))
    if isinstance(plain, dict):
        return kind(
            **{name: _built(_field_types(kind)[name], item) for name, item in plain.items()}
        )
    return plain
