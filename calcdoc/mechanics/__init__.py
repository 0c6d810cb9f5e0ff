"""The engineering that several methods share."""
