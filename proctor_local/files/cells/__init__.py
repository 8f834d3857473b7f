"""Reading a cell's text as a value: dates, times, counts, rooms, and each language's words."""
