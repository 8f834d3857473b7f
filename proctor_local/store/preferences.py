"""The values that a data file keeps outside any term. Use these inside `datafile.bound_to`."""

from proctor_local.store.tables import PreferenceRow


def read_preference(key: str) -> str | None:
    """The value that is stored under `key`, if any."""
    row = PreferenceRow.get_or_none(PreferenceRow.key == key)
    return str(row.value) if row else None


def write_preference(key: str, value: str) -> None:
    """Stores a value under `key`. The caller supplies the transaction."""
    PreferenceRow.insert(key=key, value=value).on_conflict_replace().execute()
