"""Dataclasses to JSON and back, led by their type annotations.

A field that the stored text predates takes its default, so adding one needs no migration.
"""

import json
from dataclasses import is_dataclass
from datetime import date, datetime, time
from decimal import Decimal
from enum import Enum
from functools import cache
from types import UnionType
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

Value = TypeVar("Value")
_field_types = cache(get_type_hints)


def to_json(value: Any) -> str:
    return json.dumps(value, default=_plain, separators=(",", ":"))


def from_json(kind: type[Value], text: str) -> Value:
    value: Value = _built(kind, json.loads(text))
    return value


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        return {name: getattr(value, name) for name in value.__dataclass_fields__}
    return str(value) if isinstance(value, Decimal) else value.isoformat()


def _built(kind: Any, plain: Any) -> Any:
    if plain is None:
        return None
    if isinstance(kind, UnionType):
        return _built(get_args(kind)[0], plain)
    if get_origin(kind) is tuple:
        return tuple(_built(get_args(kind)[0], item) for item in plain)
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
