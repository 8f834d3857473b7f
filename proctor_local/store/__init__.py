"""Terms on disk, in one SQLite file, with their history and backups. `Store` is the way in."""

from proctor_local.store.backups import Backup
from proctor_local.store.history import Step
from proctor_local.store.store import Edit, Store, TermEntry

__all__ = ["Backup", "Edit", "Step", "Store", "TermEntry"]
