"""A sheet to named columns; and the questions, notes and faults of a reading."""
