"""Finding schedules. `solver.solve.solve` is the way in; importing it loads numpy."""
