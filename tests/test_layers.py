"""Dependencies point one way, in Python and in C++."""

import ast
import graphlib
import re
from importlib.util import resolve_name
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

PYTHON_LAYERS = [
    ["_core"],
    ["_base", "_released"],
    ["_model"],
    ["_formats", "_results"],
    ["_paper", "_cluster"],
    ["_solver"],
    ["__init__"],
    ["plot", "sampler"],
    ["_cli"],
    ["__main__"],
]
"""From low to high. Each part may use itself and the lower layers, and not its neighbours."""

CPP_LAYERS = [
    ["runtime"],
    ["kernels"],
    ["linalg", "lp"],
    ["model"],
    ["sdp", "arrangement", "heuristics", "presolve"],
    ["engines"],
    ["tree"],
    ["paper"],
    ["bounder"],
    ["c_api"],
]


def against_the_order(layers, uses):
    """`uses` has pairs of paths, the user first. A path starts with the name of its part."""
    height = {part: level for level, parts in enumerate(layers) for part in parts}
    return [
        f"{'/'.join(user)} uses {'/'.join(used)}"
        for user, used in uses
        if user[0] != used[0] and height[user[0]] <= height[used[0]]
    ]


def python_imports():
    """Those inside functions and those for type checking count too."""
    package = ROOT / "python" / "bqpgap"
    files = {
        file.relative_to(package).with_suffix("").parts: file for file in package.rglob("*.py")
    }

    def module_of(name):
        parts = tuple(name.split(".")[1:])
        if parts[:1] == ("_core",):
            return ("_core",)
        candidates = parts, (*parts, "__init__"), parts[:-1], (*parts[:-1], "__init__")
        return next(candidate for candidate in candidates if candidate in files)

    for user, file in files.items():
        for node in ast.walk(ast.parse(file.read_text())):
            names = []
            if isinstance(node, ast.Import):
                names = [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom):
                written = "." * node.level + (node.module or "")
                source = resolve_name(written, ".".join(("bqpgap", *user[:-1])))
                names = [f"{source}.{alias.name}" for alias in node.names]
            yield from ((user, module_of(name)) for name in names if name.split(".")[0] == "bqpgap")


def cpp_includes():
    """The public headers are left out: every layer may use them."""
    source = ROOT / "cpp" / "src"
    for file in source.rglob("*.?pp"):
        for name in re.findall(r'^\s*#\s*include\s*["<](.+?)[">]', file.read_text(), re.MULTILINE):
            for header in filter(Path.is_file, (file.parent / name, source / name)):
                yield file.relative_to(source).parts, header.resolve().relative_to(source).parts


def test_python_imports_only_from_below():
    imports = list(python_imports())
    assert (("_solver", "solve"), ("_model", "problem")) in imports
    assert against_the_order(PYTHON_LAYERS, imports) == []


def test_no_python_modules_import_each_other():
    order = graphlib.TopologicalSorter()
    for user, used in python_imports():
        order.add(user, used)
    assert next(order.static_order(), None) is not None


def test_cpp_includes_only_from_below():
    includes = list(cpp_includes())
    assert any((user[0], used[0]) == ("tree", "model") for user, used in includes)
    assert against_the_order(CPP_LAYERS, includes) == []


def test_only_the_registry_knows_the_inside_of_an_engine():
    """But the paper's methods and the bounder's efforts offer the triangular search by name."""
    inside = [(user, used) for user, used in cpp_includes() if used[0] == "engines" and used[2:]]
    by_name = {("paper", "triangular"), ("bounder", "triangular")}
    others = [(user, used) for user, used in inside if (user[0], used[1]) not in by_name]
    outsiders = {"/".join(user) for user, used in others if user[:2] != used[:2]}
    assert outsiders == {"engines/registry.cpp"}


def test_the_public_headers_include_no_private_one():
    for file in (ROOT / "cpp" / "include" / "bqpgap").iterdir():
        for name in re.findall(r'#include "(.+?)"', file.read_text()):
            assert name.startswith("bqpgap/"), file.name
