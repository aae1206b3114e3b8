"""A pybnb problem whose bounds come from a Bounder. Run it as: python pybnb_problem.py FILE"""

import sys
from collections.abc import Iterator
from typing import Any

import pybnb

import bqpgap


class QuadraticProblem(pybnb.Problem):  # type: ignore[misc]
    """A state is (fixed, parent). Both can be pickled, so pybnb may send them over MPI."""

    def __init__(self, bounder: bqpgap.Bounder) -> None:
        self.bounder = bounder
        self.fixed: dict[int, int] = {}
        self.parent: bqpgap.Node | None = None
        self.cutoff: float | None = None
        self._node: bqpgap.Node | None = None

    @property
    def node(self) -> bqpgap.Node:
        """pybnb asks for the bound, the objective and the children apart, and one call has all."""
        if self._node is None:
            self._node = self.bounder.bound(self.fixed, cutoff=self.cutoff, parent=self.parent)
        return self._node

    def sense(self) -> Any:
        return pybnb.maximize if self.bounder.problem.maximize else pybnb.minimize

    def objective(self) -> float:
        return self.node.value

    def bound(self) -> float:
        return self.node.bound

    def branch(self) -> Iterator[Any]:
        node = self.node
        if node.pruned or node.solved or node.branch is None:
            return
        for value in self.bounder.problem.domain:
            if node.implied.get(node.branch, value) == value:
                child = pybnb.Node()
                child.state = (self.fixed | node.implied | {node.branch: value}, node)
                yield child

    def save_state(self, node: Any) -> None:
        node.state = (self.fixed, self.parent)

    def load_state(self, node: Any) -> None:
        self.fixed, self.parent = node.state
        self._node = None

    def notify_solve_begins(self, comm: Any, worker_comm: Any, convergence_checker: Any) -> None:
        self.cutoff = None

    def notify_new_best_node(self, node: Any, current: bool) -> None:
        self.cutoff = node.objective


if __name__ == "__main__":
    pybnb.solve(QuadraticProblem(bqpgap.Bounder(bqpgap.read(sys.argv[1]))), comm=None)
