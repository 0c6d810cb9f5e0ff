"""From bytes to YAML nodes and tables, with their places."""
