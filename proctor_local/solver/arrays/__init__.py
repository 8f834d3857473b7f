"""A term as numpy arrays, and the fast scorer that works on them.

An array's axes are given as "proctors by periods": a row for each proctor, and a column for each
period. Proctors, periods, days and posts are all known by their index. `problem` defines the
array that holds a schedule.
"""
