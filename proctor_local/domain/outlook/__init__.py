"""How a term stands: its problems, its shortages, and who could step in."""
