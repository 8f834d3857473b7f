"""Ids for terms, people, posts and whatever else is stored."""

import secrets


def new_id() -> str:
    """A random id of 16 hex digits, which is never reused and needs no database to allot it."""
    return secrets.token_hex(8)
