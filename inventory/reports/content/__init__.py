"""The parts of the inventory report. They lay out a `SiteResult` and calculate nothing."""
