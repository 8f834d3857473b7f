"""The work that people have done or will do, and the records that keep the past fixed."""
