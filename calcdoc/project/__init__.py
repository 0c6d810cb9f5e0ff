"""What a project file says: its model, and reading it. Nothing here runs it."""
