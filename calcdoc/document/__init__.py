"""What a reader sees of a trace, in no particular format."""
