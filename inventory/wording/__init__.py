"""Words for what the calculation returns, shared by pages, reports, commands and the API."""
