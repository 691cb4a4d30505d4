"""The layout of docs/architecture.md."""

import ast
import re

from project import ROOT

PACKAGE = ROOT / "src/nfcce"
STEPS = [
    "errors",
    "progress",
    "data",
    "io",
    "methods",
    "scores",
    "analysis",
    "report",
    "api",
    "workflow",
    "study",
    "cli",
]


def test_imports_only_point_back():
    for path in PACKAGE.rglob("*.py"):
        step = path.relative_to(PACKAGE).with_suffix("").parts[0]
        if step.startswith("__"):
            continue
        imports = (x for x in ast.walk(ast.parse(path.read_text())) if type(x) is ast.ImportFrom)
        names = " ".join(f"{node.module}.{alias.name}" for node in imports for alias in node.names)
        used = set(re.findall(r"\bnfcce\.([a-z]\w*)", names))
        assert used <= set(STEPS[: STEPS.index(step) + 1]), path
