"""Taking a timetable file into a term, without losing what was changed by hand.

`pairing` matches the file's rows with those of an earlier file, `fields` merges one row into one
post, and `revising` applies the whole file.
"""
