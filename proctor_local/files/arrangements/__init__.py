"""Reading a list of students with special arrangements."""
