"""Piles under a cap: their forces, their capacity and the equivalent block."""
