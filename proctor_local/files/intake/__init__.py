"""A reading into a term: drafts, merging, revisions and differences."""
