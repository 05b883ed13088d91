"""The standards and their reference data. Imports nothing from `inventory`."""
