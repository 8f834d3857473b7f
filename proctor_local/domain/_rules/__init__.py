"""The hard rules, each defined once as one of a few shapes."""
