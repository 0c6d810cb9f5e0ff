"""Steps and inputs that several methods share."""
