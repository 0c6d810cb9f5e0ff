"""Typesetting: formulas become a display tree, and that becomes plain text or boxes on a page."""
