"""Site files, spreadsheets and results, in and out."""
