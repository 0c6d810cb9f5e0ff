"""A document as the files that people open, with a module or folder for each format."""
