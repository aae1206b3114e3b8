"""The cycle engine behind `solve`, on graphs too large for brute force."""

import subprocess
import sys

import numpy as np
import scipy.sparse as sp

import bqpgap


def test_a_planted_ground_state_of_a_cubic_lattice_is_proven():
    """Each loop has one broken edge at the planted point, the least that it can have."""
    rng, side = np.random.default_rng(1), 8
    index = np.arange(side**3).reshape(side, side, side)
    planted, Q, minimum = rng.choice([-1, 1], index.size), sp.lil_array((index.size,) * 2), 0
    for _ in range(index.size):
        corner, (a, b) = rng.integers(side, size=3), rng.permutation(np.eye(3, dtype=int))[:2]
        loop = [index[tuple((corner + step) % side)] for step in (0, a, a + b, b)]
        weight = int(rng.integers(1, 100))
        for k, sign in enumerate(rng.permutation([1, -1, -1, -1])):
            i, j = loop[k - 1], loop[k]
            Q[i, j] += sign * weight * planted[i] * planted[j]
        minimum -= 2 * weight
    result = bqpgap.solve(bqpgap.Problem(sp.csr_array(Q + Q.T) / 2), threads=1, time_limit=60)
    assert result.value == result.bound == minimum


def test_importing_the_package_does_not_load_highs():
    code = "import sys, bqpgap; sys.exit('highspy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
