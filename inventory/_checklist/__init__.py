"""A year's report held against order 871, clause by clause. Nothing here stops it being issued."""
