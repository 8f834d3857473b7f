"""A term of exams as immutable data, with its rules, scores, pay and edits.

Start with `term.Term`. The modules at this level hold the data, and the folders work on it.
"The office" is the exam office, which uses the program.
"""
