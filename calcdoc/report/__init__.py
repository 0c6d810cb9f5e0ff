"""A trace to the files that people read. Nothing here does any engineering."""
