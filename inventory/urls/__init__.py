"""Routes, one module per subject. A record is always named by `pk`."""
