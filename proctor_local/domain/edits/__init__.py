"""Changes to a term. Each edit is a function from one term to the next."""
