"""Reinforced concrete: sections, slabs and pile caps."""
