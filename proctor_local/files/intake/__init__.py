"""Bringing what was read into a term: drafts, merging, revisions and differences."""
