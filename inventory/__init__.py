"""The plant and its paperwork."""
