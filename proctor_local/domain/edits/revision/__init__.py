"""Taking a timetable file into a term, without losing what was changed by hand."""
