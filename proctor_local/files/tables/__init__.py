"""A sheet to named columns, and a row to the person that it is about."""
