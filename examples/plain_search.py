"""A whole branch-and-bound around a Bounder. Run it as: python plain_search.py FILE [EFFORT]"""

import math
import sys

import bqpgap


def plain_search(bounder: bqpgap.Bounder) -> tuple[bqpgap.Node | None, int]:
    """The node that found the optimum, or None if nothing is feasible, and the number of nodes."""
    sign = -1 if bounder.problem.maximize else 1
    best, cutoff, count = None, sign * math.inf, 0
    stack: list[tuple[dict[int, int], bqpgap.Node | None]] = [({}, None)]
    while stack:
        fixed, parent = stack.pop()
        node = bounder.bound(fixed, cutoff=cutoff, parent=parent)
        count += 1
        if sign * node.value < sign * cutoff:
            best, cutoff = node, node.value
        if node.pruned or node.solved or node.branch is None:
            continue
        fixed = fixed | node.implied
        values = [fixed[node.branch]] if node.branch in fixed else bounder.problem.domain
        stack += [(fixed | {node.branch: value}, node) for value in values]
    return best, count


if __name__ == "__main__":
    best, count = plain_search(bqpgap.Bounder(bqpgap.read(sys.argv[1]), *sys.argv[2:3]))
    print("infeasible" if best is None else f"optimum {best.value:g}", f"after {count} nodes")
