"""Formulas and text to a display tree, and that to plain text or to boxes on a page."""
