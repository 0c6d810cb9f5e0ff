"""`method: custom`: a calculation whose steps the user writes in YAML."""
