"""Running an installation: the server, its guards, upgrades and backups."""
