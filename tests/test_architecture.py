"""Data flows one way: the method knows no Django, and the standards know no plant."""

import ast
from collections import defaultdict
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


def imports_of(path):
    package = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) - node.level + 1] if node.level else ()
            module = ".".join([*base, *filter(None, [node.module])])
            yield from (f"{module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize(
    "folder, forbidden, allowed",
    [
        ("calculations/method", ("django", "inventory", "calculations"), ("calculations.method",)),
        ("calculations", ("inventory",), ()),
        ("inventory/models", ("inventory",), ("inventory.models", "inventory._document_kinds")),
        ("inventory/rules", ("inventory.forms", "inventory.views", "inventory.exchange"), ()),
        ("inventory/reports", ("django.db", "inventory.views", "inventory.snapshot"), ()),
    ],
)
def test_imports_point_one_way(folder, forbidden, allowed):
    files = list((ROOT / folder).rglob("*.py"))
    offending = [
        (path.name, name)
        for path in files
        for name in imports_of(path)
        if name.startswith(forbidden) and not name.startswith(allowed)
    ]
    assert files
    assert offending == []


@pytest.mark.parametrize("app", ["calculations", "inventory"])
def test_no_two_packages_import_each_other_even_by_way_of_others(app):
    imported = defaultdict(set)
    for path in (ROOT / app).rglob("*.py"):
        package = path.relative_to(ROOT).with_suffix("").parts[1]
        names = (name.split(".") for name in imports_of(path) if name.startswith(f"{app}."))
        imported[package] |= {name[1] for name in names} - {package}
    order = list(TopologicalSorter(imported).static_order())  # raises on a circle, and names it
    assert order.index("models") < order.index("snapshot")
