"""Edits to the plan: its exams, rooms, people and shifts."""
