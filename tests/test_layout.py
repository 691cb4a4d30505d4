"""The layout of docs/architecture.md."""

import ast
import re

from project import ROOT

from nfcce.workflow.fingerprint import imports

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


def test_a_rules_fingerprint_follows_every_import_that_pythons_parser_finds():
    def names(node):
        if isinstance(node, ast.ImportFrom):
            yield from (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
            yield from (name for child in ast.iter_child_nodes(node) for name in names(child))

    modules = {
        ".".join(path.relative_to(ROOT / "src").with_suffix("").parts).removesuffix(
            ".__init__"
        ): path
        for path in PACKAGE.rglob("*.py")
    }
    for path in [*modules.values(), *(ROOT / "scripts").glob("*.py")]:
        expected = {modules[x] for x in names(ast.parse(path.read_text())) if x in modules}
        assert set(imports(path)) == expected, path
