"""The JSON API, at /api/v1/. See docs/api.md."""
