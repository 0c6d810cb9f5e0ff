"""Reading a project file and its tables, and running it."""
