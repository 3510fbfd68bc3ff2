#!/usr/bin/env python
from escapement_site.cli import main

if __name__ == "__main__":
    main()
