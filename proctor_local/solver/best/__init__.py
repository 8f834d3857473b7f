"""The default method: a genetic algorithm whose children are improved by exact methods."""
