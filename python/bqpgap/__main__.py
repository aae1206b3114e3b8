"""`python -m bqpgap`."""

import sys

from bqpgap._cli import main

if __name__ == "__main__":
    sys.exit(main())
