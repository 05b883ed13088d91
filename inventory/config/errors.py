class InstallationError(Exception):
    """Something that the administrator must put right. Commands print it with no traceback."""
