"""Issuing a report, revising it, and knowing when it must be revised."""
