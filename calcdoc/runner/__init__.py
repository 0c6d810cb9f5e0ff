"""Running a project that has been read: order, rows of loads, sizing and the building."""
