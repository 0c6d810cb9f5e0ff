"""The soil profile: its layers, its water, and the stresses of its own weight."""
