"""Released methods and properties that a class no longer has."""

MOVED_MEMBERS: dict[str, dict[str, str]] = {
    "domain.pay.periods": {"PayPeriod.status": "compat.adapters.domain:status"},
    "domain.term": {
        "Term.marks": "compat.adapters.domain:marks",
        "Term.open_periods": "compat.adapters.domain:open_periods",
        "Term.usual_shift_minutes": "compat.adapters.domain:usual_shift_minutes",
    },
    "solver.arrays.problem": {
        "StaffingProblem.busy_until": "compat.adapters.solver:busy_until",
        "StaffingProblem.evening": "compat.adapters.solver:evening",
        "StaffingProblem.morning": "compat.adapters.solver:morning",
        "StaffingProblem.room_for_more": "compat.adapters.solver:room_for_more",
        "StaffingProblem.runs_until": "compat.adapters.solver:runs_until",
        "StaffingProblem.together": "compat.adapters.solver:together",
        "StaffingProblem.two_hour": "compat.adapters.solver:two_hour",
    },
    "solver.arrays.scoring": {
        "Scorer.idle": "compat.adapters.solver:idle",
        "Scorer.idle_periods": "compat.adapters.solver:idle_periods",
        "Scorer.owed_reward": "compat.adapters.solver:owed_reward",
        "Scorer.rank": "compat.adapters.solver:rank",
        "Scorer.seat_reward": "compat.adapters.solver:seat_reward",
        "Scorer.trip": "compat.adapters.solver:trip",
        "Scorer.trips": "compat.adapters.solver:trips",
        "Standing.open_seats": "compat.adapters.solver:open_seats",
        "Standing.riders_left_behind": "compat.adapters.solver:riders_left_behind",
    },
    "solver.programs.highs": {"Solver.holding": "solver.programs.highs:Solver.copy_with_fixed"},
    "solver.programs.window": {
        "ScheduleWindow.by_day": "solver.programs.window:ScheduleWindow.columns_by_day",
        "ScheduleWindow.exclude_each_other": "compat.adapters.solver:exclude_each_other",
        "ScheduleWindow.exclusive_sets": "compat.adapters.solver:exclusive_sets",
        "ScheduleWindow.most_shifts_among": "compat.adapters.solver:most_shifts_among",
        "ScheduleWindow.reward_seats": "compat.adapters.solver:reward_seats",
        "ScheduleWindow.same_sitting": "compat.adapters.solver:same_sitting",
        "ScheduleWindow.sitting": "compat.adapters.solver:sitting",
        "ScheduleWindow.sittings": "compat.adapters.solver:sittings",
    },
    "store.backups": {"Backups.opened": "store.backups:Backups.checked_copy"},
}
"""What serves each released member, as the "module:name" of a function or property.

The outer key is the module that the class is in today, and the inner key is "Class.member".
"""
