"""Chromium, and the real server in a data folder of its own."""
