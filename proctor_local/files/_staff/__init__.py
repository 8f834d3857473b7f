"""Reading a staff list."""
