"""Where each released name of `solver` is now."""

MOVED = {
    "solver.best": {
        "ALL_STAGES": "solver.best.search:ALL_STAGES",
        "BestSearch": "solver.best.search:BestSearch",
        "Outcome": "solver.best.search:Outcome",
        "Stages": "solver.best.search:Stages",
        "Task": "solver.best.search:Task",
    },
    "solver.breeding": {
        "MUTATION_RATE": "solver.paper.breeding:MUTATION_RATE",
        "cross": "solver.paper.breeding:cross",
        "drop_excess": "solver.paper.breeding:drop_excess",
        "mutate": "solver.paper.breeding:mutate",
        "roulette": "solver.paper.breeding:roulette",
    },
    "solver.coverage": {
        "MOST_COLUMNS": "solver.programs.coverage:MOST_COLUMNS",
        "days_of": "solver.programs.coverage:days_of",
        "fill": "compat.adapters.solver:fill",
        "fits_one_program": "compat.adapters.solver:fits_one_program",
        "fullest": "compat.adapters.solver:fullest",
        "open_in": "solver.programs.coverage:open_seats_in",
    },
    "solver.diving": {
        "dive": "solver.programs.diving:dive",
    },
    "solver.groups": {
        "divide": "solver.best.groups:random_groups",
        "plan_from_group": "compat.adapters.solver:plan_from_group",
        "resolve_group": "compat.adapters.solver:resolve_group",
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
        "Breeder": "compat.adapters.solver:Breeder",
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
        "Planner": "solver.programs.planner:Planner",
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
        "settle_rooms": "compat.adapters.solver:settle_rooms",
    },
    "solver.scoring": {
        "COUNTS": "solver.arrays.scoring:COUNTS",
        "EVENING_MORNING": "solver.arrays.scoring:EVENING_MORNING",
        "Rank": "solver.arrays.scoring:Rank",
        "SHIFTS": "solver.arrays.scoring:SHIFTS",
        "SPLIT": "solver.arrays.scoring:SPLIT",
        "Scorer": "solver.arrays.scoring:Scorer",
        "THREE_SHIFT_DAY": "solver.arrays.scoring:THREE_SHIFT_DAY",
        "TWO_HOUR": "solver.arrays.scoring:TWO_HOUR",
    },
    "solver.sittings": {
        "Sitting": "solver.arrays.post_sets:PostSet",
        "Sittings": "solver.arrays.post_sets:PostSets",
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
        "Watch": "solver.stopping:Watch",
        "never": "solver.stopping:never",
    },
    "solver.window": {
        "Window": "compat.adapters.solver:Window",
    },
}
