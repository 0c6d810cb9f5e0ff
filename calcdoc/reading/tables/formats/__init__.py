"""A module for each file format. Each gives pages of lines, and knows nothing of what the cells mean."""
