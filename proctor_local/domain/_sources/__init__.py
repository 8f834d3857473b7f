"""The files that the timetable came from, and taking in their revisions."""
