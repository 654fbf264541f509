#!/usr/bin/env python
from reliability_web.cli import main

if __name__ == "__main__":
    main()
