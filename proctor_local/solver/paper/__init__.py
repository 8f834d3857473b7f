"""The methods of Awad and Chinneck's paper: three heuristics and a genetic algorithm."""
