"""Reading who works where."""
