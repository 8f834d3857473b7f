"""Dataclasses to JSON and back, led by their type annotations.

A field that is missing from stored text takes its default, so adding a field needs no migration.
Make a new field keyword-only, with a plain default and no `default_factory`. Such a field is left
out of the text while it has its default, so the text of older values, and the row keys that are
made from that text, stay the same.
"""

import json
from dataclasses import MISSING, fields, is_dataclass
from datetime import date, datetime, time
from decimal import Decimal
from enum import Enum
from functools import cache, partial
from types import UnionType
from typing import Any, NamedTuple, TypeVar, get_args, get_origin, get_type_hints

Value = TypeVar("Value")
_NO_SPACES = (",", ":")
_field_types = cache(get_type_hints)


def to_json(value: Any) -> str:
    """A value as compact JSON. It may hold dataclasses, dates, times and Decimals."""
    return json.dumps(value, default=_encode, separators=_NO_SPACES)


def from_json(kind: type[Value], text: str) -> Value:
    """The value of the type `kind` that `to_json` wrote as `text`."""
    value: Value = _decode(kind, json.loads(text))
    return value


def identity_json(value: Any) -> str:
    """Like `to_json`, but without the dataclass fields that `==` ignores."""
    return json.dumps(value, default=partial(_encode, compared_only=True), separators=_NO_SPACES)


def keyword_fields_to_json(value: Any) -> str:
    """The keyword-only fields of a dataclass that differ from their defaults, as a JSON object."""
    stored_fields = _stored_fields(value.__class__, compared_only=False)
    names = {field.name for field in stored_fields if field.left_out_at is not MISSING}
    return to_json({name: item for name, item in _encode(value).items() if name in names})


def keyword_fields_from_json(kind: Any, text: str) -> dict[str, Any]:
    """The keyword arguments for the dataclass `kind` that `keyword_fields_to_json` wrote."""
    return _decode_fields(kind, json.loads(text))


class _StoredField(NamedTuple):
    name: str
    left_out_at: Any
    """The field is not written while it has this value. MISSING if it is always written."""


@cache
def _stored_fields(kind: Any, compared_only: bool) -> list[_StoredField]:
    """The fields of the dataclass `kind`. `compared_only` leaves out those that `==` ignores."""
    stored = []
    for field in fields(kind):
        if field.compare or not compared_only:
            stored.append(_StoredField(field.name, field.default if field.kw_only else MISSING))
    return stored


def _encode(value: Any, compared_only: bool = False) -> Any:
    """For `json.dumps`: a dataclass as a dict, and a Decimal, date or time as text."""
    if is_dataclass(value):
        encoded = {}
        for name, left_out_at in _stored_fields(type(value), compared_only):  # type: ignore[arg-type]
            item = getattr(value, name)
            if left_out_at is MISSING or item != left_out_at:
                encoded[name] = item
        return encoded
    if isinstance(value, Decimal):
        return str(value)
    return value.isoformat()


def _decode(kind: Any, parsed: Any) -> Any:
    """The value of the type `kind` that a piece of parsed JSON stands for."""
    if parsed is None:
        return None
    if isinstance(kind, UnionType):  # The only unions stored are of the form `X | None`.
        return _decode(get_args(kind)[0], parsed)
    if get_origin(kind) is tuple:
        return _decode_tuple(get_args(kind), parsed)
    if kind in (date, datetime, time):
        return kind.fromisoformat(parsed)
    if kind is Decimal or issubclass(kind, Enum):
        return kind(parsed)
    if issubclass(kind, tuple):  # A NamedTuple is stored as a list of its fields.
        return kind(*map(_decode, _field_types(kind).values(), parsed))
    if isinstance(parsed, dict):
        return kind(**_decode_fields(kind, parsed))
    return parsed


def _decode_tuple(item_types: tuple[Any, ...], parsed: list[Any]) -> tuple[Any, ...]:
    """`item_types` are the arguments of either `tuple[X, ...]` or `tuple[X, Y]`."""
    if item_types[-1] is Ellipsis:
        return tuple([_decode(item_types[0], item) for item in parsed])
    return tuple(map(_decode, item_types, parsed))


def _decode_fields(kind: Any, parsed: dict[str, Any]) -> dict[str, Any]:
    return {name: _decode(_field_types(kind)[name], item) for name, item in parsed.items()}
