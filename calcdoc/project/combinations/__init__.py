"""The `loads:` of a project: unfactored load cases, and their combinations by TCVN 2737:2023."""
