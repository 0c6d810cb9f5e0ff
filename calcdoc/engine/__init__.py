"""Registered steps, the sheet that runs them, and the trace that it leaves."""
