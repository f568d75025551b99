"""What the checks find, as data. `cases.py` lists all that can be found, and `wording/` words it."""
