"""Terms on disk, in one SQLite file."""

from proctor_local.store.history import Step
from proctor_local.store.store import Store, TermEntry

__all__ = ["Step", "Store", "TermEntry"]
