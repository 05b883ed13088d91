#!/usr/bin/env python3
from inventory.cli import main

if __name__ == "__main__":
    main()
