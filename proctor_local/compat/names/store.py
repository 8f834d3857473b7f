"""Where each released name of `store` is now."""

MOVED = {
    "store.changes": {
        "Change": "store.changes:RowChange",
    },
    "store.history": {
        "State": "store.history:StepState",
    },
}
