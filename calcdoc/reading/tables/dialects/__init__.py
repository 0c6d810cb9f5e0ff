"""A module for each way of heading a table: a program's export, a site report, a user's own names."""
