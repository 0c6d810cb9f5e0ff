"""A pile's section under N, M and Q: `solid.py` checks a reinforced one, and `prestressed.py` a spun one."""
