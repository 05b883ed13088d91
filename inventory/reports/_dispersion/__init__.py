"""The dispersion's documents and the tables that its page shares with them."""
