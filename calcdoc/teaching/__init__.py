"""From one project to a class's papers, and from their answers to marks."""
