"""Makes a released name fail outside `tests/compat`, whether a test or the product uses it."""

from proctor_local.compat import importing

LOOK_UP = importing.look_up


def refuse(address):
    raise AssertionError(f"A released name was used in place of {address}.")


def forbid_released_names():
    importing.look_up = refuse
