"""Finding schedules.

The three things that the solver can be asked are `solve.solve`, `repair.repair` and
`hiring.plan_hiring`. Importing any of them loads numpy and HiGHS. Importing `parameters` or
`stopping` loads neither, so the app can start without them.
"""
