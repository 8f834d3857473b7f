"""Keeps the names of earlier releases working. The product itself uses none of them.

`names` and `members` say where each released name is now. `adapters` has the names that were
replaced, and `importing` serves them all at their released paths.
"""
