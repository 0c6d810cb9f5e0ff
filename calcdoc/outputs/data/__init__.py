"""Results for other programs: JSON, terminal lines and plain tables."""
