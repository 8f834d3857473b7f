"""Where each released name of `solver` is now."""

MOVED = {
    "solver.best": {
        "ALL_STAGES": "compat.adapters.search:ALL_STAGES",
        "BestSearch": "compat.adapters.search:BestSearch",
        "Outcome": "compat.adapters.search:Outcome",
        "Stages": "compat.adapters.search:Stages",
        "Task": "compat.adapters.search:Task",
    },
    "solver.breeding": {
        "MUTATION_RATE": "solver.paper.breeding:MUTATION_RATE",
        "cross": "solver.paper.breeding:cross",
        "drop_excess": "solver.paper.breeding:drop_excess",
        "mutate": "solver.paper.breeding:mutate",
        "roulette": "solver.paper.breeding:roulette",
    },
    "solver.coverage": {
        "MOST_COLUMNS": "compat.adapters.coverage:MOST_COLUMNS",
        "days_of": "solver.programs.coverage:days_of",
        "fill": "compat.adapters.coverage:fill",
        "fits_one_program": "compat.adapters.coverage:fits_one_program",
        "fullest": "compat.adapters.coverage:fullest",
        "open_in": "compat.adapters.coverage:open_in",
    },
    "solver.diving": {
        "dive": "compat.adapters.diving:dive",
    },
    "solver.groups": {
        "divide": "compat.adapters.search:divide",
        "plan_from_group": "compat.adapters.solver:plan_from_group",
        "resolve_group": "compat.adapters.search:resolve_group",
    },
    "solver.heuristics": {
        "Builder": "solver.paper.heuristics:Builder",
        "HEURISTICS": "solver.paper.heuristics:HEURISTICS",
        "Ordering": "solver.paper.heuristics:Ordering",
        "least_available_first": "solver.paper.heuristics:least_available_first",
        "most_senior_first": "solver.paper.heuristics:most_senior_first",
        "ring": "solver.paper.heuristics:ring",
        "shuffled": "solver.paper.heuristics:shuffled",
    },
    "solver.highs": {
        "INFINITY": "solver.programs.highs:INFINITY",
        "Program": "solver.programs.highs:Program",
        "Solution": "solver.programs.highs:Solution",
        "Solver": "solver.programs.highs:Solver",
    },
    "solver.methods": {
        "BEST_SECONDS": "solver.parameters:PAPER_METHOD_SECONDS",
        "Method": "solver.parameters:Method",
    },
    "solver.offspring": {
        "Breeder": "compat.adapters.search:Breeder",
    },
    "solver.paper": {
        "BASIC_GENERATIONS": "solver.paper.methods:BASIC_GENERATIONS",
        "HYBRID_GENERATIONS": "solver.paper.methods:HYBRID_GENERATIONS",
        "POPULATION": "solver.paper.methods:POPULATION",
        "SCHEDULES_ALONE": "solver.paper.methods:SCHEDULES_ALONE",
        "basic_ga": "solver.paper.methods:basic_ga",
        "heuristic_alone": "solver.paper.methods:heuristic_alone",
        "hybrid": "solver.paper.methods:hybrid",
    },
    "solver.penalties": {
        "Penalties": "solver.programs.penalties:Penalties",
    },
    "solver.periods": {
        "PeriodSolver": "solver.programs.periods:PeriodSolver",
        "drop_split_carpools": "solver.programs.periods:drop_split_carpools",
    },
    "solver.planner": {
        "Plan": "solver.programs.planner:Plan",
        "Planner": "compat.adapters.search:Planner",
    },
    "solver.population": {
        "Member": "solver.best.population:Member",
        "Population": "solver.best.population:Population",
    },
    "solver.problem": {
        "Bools": "solver.arrays.basics:Bools",
        "EMPTY": "solver.arrays.problem:EMPTY",
        "Floats": "solver.arrays.basics:Floats",
        "Ints": "solver.arrays.basics:Ints",
        "Problem": "solver.arrays.problem:StaffingProblem",
    },
    "solver.rooms": {
        "settle_rooms": "compat.adapters.search:settle_rooms",
    },
    "solver.scoring": {
        "COUNTS": "compat.adapters.solver:COUNTS",
        "EVENING_MORNING": "compat.adapters.solver:EVENING_MORNING",
        "Rank": "compat.adapters.solver:Rank",
        "SHIFTS": "compat.adapters.solver:SHIFTS",
        "SPLIT": "compat.adapters.solver:SPLIT",
        "Scorer": "solver.arrays.scoring:Scorer",
        "THREE_SHIFT_DAY": "compat.adapters.solver:THREE_SHIFT_DAY",
        "TWO_HOUR": "compat.adapters.solver:TWO_HOUR",
    },
    "solver.sittings": {
        "Sitting": "compat.adapters.solver:Sitting",
        "Sittings": "compat.adapters.solver:Sittings",
        "deal": "compat.adapters.solver:deal",
        "match": "solver.arrays.matching:cheapest_matching",
    },
    "solver.targets": {
        "LEAST_SPREAD": "solver.arrays.targets:LEAST_SPREAD",
        "Targets": "solver.arrays.targets:Targets",
    },
    "solver.watch": {
        "Progress": "solver.stopping:Progress",
        "Stop": "solver.stopping:Stop",
        "Watch": "compat.adapters.search:Watch",
        "never": "solver.stopping:never",
    },
    "solver.window": {
        "Window": "compat.adapters.solver:Window",
    },
}
