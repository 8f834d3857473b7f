"""The keys of questions that several modules need. Keys are stored, so they must never change."""

OTHERS_QUESTION = "others"
"""The question of what becomes of the exams, people or arrangements that a file doesn't name.

Each kind of file words it in its own way, and has its own answers.
"""
