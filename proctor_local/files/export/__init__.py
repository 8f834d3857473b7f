"""Writing the clean files: the product's own CSV format."""
