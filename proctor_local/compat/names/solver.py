"""Where each released name of `solver` is now."""

MOVED = {
    "solver.problem": {
        "Bools": "solver._limits:Bools",
        "Floats": "solver._limits:Floats",
        "Ints": "solver._limits:Ints",
    },
}
