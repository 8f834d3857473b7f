"""Where each released name of `store` is now."""

MOVED = {
    "store.backups": {
        "outdated": "store.backups:outdated_backups",
    },
    "store.changes": {
        "Change": "store.changes:RowChange",
        "Record": "store.changes:Item",
        "between": "store.changes:changes_between",
        "removing": "store.changes:changes_removing",
        "subjects": "store.changes:subjects_of",
        "write": "store.changes:write_changes",
    },
    "store.datafile": {
        "TURN": "store.datafile:DATABASE_LOCK",
        "load": "store.datafile:load_term",
    },
    "store.history": {
        "State": "store.history:StepState",
        "flip": "store.history:flip_step_state",
        "record": "store.history:add_step",
        "steps": "store.history:list_steps",
    },
    "store.migrations": {
        "foreign": "store.migrations:foreign_file_error",
    },
}
