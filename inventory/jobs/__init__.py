"""Documents are made by worker processes, never in a web request."""
