"""Run the benchmark suite. README.md beside this file describes it."""

import os
import sys

# Every contender gets one thread. The libraries read these as they load, so they are set first.
for pool in "OMP", "OPENBLAS", "MKL", "RAYON":
    os.environ[f"{pool}_NUM_THREADS"] = "1"

if __name__ == "__main__":
    from suite.main import main

    sys.exit(main())
