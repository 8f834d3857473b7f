"""What people have been asked and have answered, and records that are one person."""
