import secrets


def new_id() -> str:
    """A record's identity. Random, so it is never reused and needs no database to allot it."""
    return secrets.token_hex(8)
