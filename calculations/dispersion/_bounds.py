"""How much may be asked for. Forms and commands read these without loading NumPy."""

FEWEST_SPEEDS, MOST_SPEEDS = 2, 100
MOST_RECEPTORS = 500
MOST_NODES = 100_000
MOST_SOURCES_BY_NODES = 20_000_000
HIGHEST_STACK_M = 150  # that is advised
