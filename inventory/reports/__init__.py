"""Documents: a format-neutral model, the inventory report built on it, and its writers."""
