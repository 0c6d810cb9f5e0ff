"""What is built of a foundation once its bars are known: drawings, the schedule of bars, and quantities."""
