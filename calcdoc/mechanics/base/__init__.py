"""The ground under a footing's base: its pressures, its stability and its settlement."""
