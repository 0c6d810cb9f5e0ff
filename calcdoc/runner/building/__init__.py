"""The foundations of a building, taken together."""
