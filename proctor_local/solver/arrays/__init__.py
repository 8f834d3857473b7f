"""A term as numpy arrays, and the fast scorer that works on them."""
