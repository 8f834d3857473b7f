"""Released methods and properties that a class no longer has."""

_BREEDER = "solver.best.offspring:Breeder"

MOVED_MEMBERS: dict[str, dict[str, str]] = {
    "domain.pay.periods": {"PayPeriod.status": "compat.adapters.domain:status"},
    "domain.term": {
        "Term.marks": "compat.adapters.domain:marks",
        "Term.open_periods": "compat.adapters.domain:open_periods",
        "Term.usual_shift_minutes": "compat.adapters.domain:usual_shift_minutes",
    },
    "solver.arrays.problem": {
        "StaffingProblem.room_for_more": "compat.adapters.solver:room_for_more",
        "StaffingProblem.together": "compat.adapters.solver:together",
    },
    "solver.best.offspring": {
        "Breeder.crossed": f"{_BREEDER}.cross_periods",
        "Breeder.in_a_window": f"{_BREEDER}.solve_random_window",
        "Breeder.kept": f"{_BREEDER}.polish_and_keep_draft",
        "Breeder.planned": f"{_BREEDER}.follow_plan",
        "Breeder.polished": f"{_BREEDER}.polish",
        "Breeder.recombined": f"{_BREEDER}.recombine",
        "Breeder.replanned": f"{_BREEDER}.breed_plan",
        "Breeder.resampled": f"{_BREEDER}.breed_plan_on_sample",
        "Breeder.sampled": f"{_BREEDER}.follow_plan_on_sample",
    },
    "solver.programs.highs": {"Solver.holding": "solver.programs.highs:Solver.copy_with_fixed"},
    "solver.programs.window": {
        "ScheduleWindow.by_day": "solver.programs.window:ScheduleWindow.columns_by_day",
        "ScheduleWindow.exclude_each_other": "compat.adapters.solver:exclude_each_other",
        "ScheduleWindow.exclusive_sets": "compat.adapters.solver:exclusive_sets",
        "ScheduleWindow.most_shifts_among": "compat.adapters.solver:most_shifts_among",
        "ScheduleWindow.same_sitting": "compat.adapters.solver:same_sitting",
        "ScheduleWindow.sitting": "compat.adapters.solver:sitting",
        "ScheduleWindow.sittings": "compat.adapters.solver:sittings",
    },
    "store.backups": {"Backups.opened": "store.backups:Backups.checked_copy"},
}
"""What serves each released member, as the "module:name" of a function or property.

The outer key is the module that the class is in today, and the inner key is "Class.member".
"""
