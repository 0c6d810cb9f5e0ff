"""What a checker asks of a trace: where a value came from, whose slip it is, what changed."""
