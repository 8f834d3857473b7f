"""Changes to a term, and the checks that a form makes before one.

Each edit is a function from one term to the next. Throughout, a "coming" post or shift is one that
has not begun, and a "post by rule" is one that a `PostRule` added.
"""
