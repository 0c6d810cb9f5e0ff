"""The browser app: a form beside the note, served to this machine only."""
