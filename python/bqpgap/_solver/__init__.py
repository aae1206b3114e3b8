"""The exact solver, and bounds for other people's solvers."""
