"""Released functions and classes that were replaced, as thin calls of their successors."""
