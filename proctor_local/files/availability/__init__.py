"""Reading when people are free."""
