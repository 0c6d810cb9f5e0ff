"""The methods for the capacity of one pile, and what only they share."""
