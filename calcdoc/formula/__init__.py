"""A formula as its author wrote it: the tree, its text, its dimensions and its value."""
