"""One foundation under many rows of reactions."""
