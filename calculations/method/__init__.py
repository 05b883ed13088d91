"""The calculation, in plain typed Python. `site.calculate` is the way in."""
