"""A cell to a value: dates, times, counts, rooms, and the words of each language."""
