"""Many columns and load cases: a table of reactions, every row of it computed, and the rows that govern."""
