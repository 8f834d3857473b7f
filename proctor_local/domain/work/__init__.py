"""The work that people have done or will do, and the records that keep the past fixed.

"The plan" is the term's posts, shifts and other work, as opposed to its attendance records.
"""
