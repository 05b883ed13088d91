"""Settings, the root URLs and the WSGI application."""
