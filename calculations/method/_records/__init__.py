"""The records of a `Plant`, by subject. Import them from `calculations.method.plant`."""
