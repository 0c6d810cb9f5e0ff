"""The record of a run, and what can be worked out from it alone. Every output is made from this."""
