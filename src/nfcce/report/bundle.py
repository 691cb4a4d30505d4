"""Join the page's JavaScript modules into one script, so that the report stays a single file."""

import re
from graphlib import TopologicalSorter
from pathlib import Path

# Only two forms are understood: `import { a, b } from "./name.js";` and `export <declaration>`.
IMPORT = re.compile(r'^import \{\s*\w+(?:,\s+\w+)*,?\s*\} from "\./([\w-]+\.js)";\n+', re.MULTILINE)
EXPORT = re.compile(r"^export (?=(?:const|let|function|class|async) )", re.MULTILINE)


def bundle(entry: Path) -> str:
    """Return a module and all that it imports as one script, without imports and exports.

    Each module comes after those that it imports. They end up in one scope, so no two may
    declare the same top-level name, which tests/report/test_bundle.py checks.
    """
    sources: dict[str, str] = {}
    pending = [entry.name]
    while pending:
        if (name := pending.pop()) not in sources:
            sources[name] = entry.with_name(name).read_text(encoding="utf-8")
            pending += IMPORT.findall(sources[name])
    imports = {name: IMPORT.findall(source) for name, source in sources.items()}
    return "\n".join(
        f"// ---- {name} ----\n{EXPORT.sub('', IMPORT.sub('', sources[name]))}"
        for name in TopologicalSorter(imports).static_order()
    )
