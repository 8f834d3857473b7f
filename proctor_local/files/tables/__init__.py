"""Finding what a sheet's columns mean, and which person a row is about."""
