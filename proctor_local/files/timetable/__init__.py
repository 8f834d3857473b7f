"""Reading an exam timetable."""
