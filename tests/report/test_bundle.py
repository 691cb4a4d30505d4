"""The page's modules must still work once they are joined into one script."""

import re
from collections import Counter
from graphlib import CycleError

import pytest
from project import ROOT

from nfcce.report.bundle import bundle

ASSETS = ROOT / "src/nfcce/report/assets"
SCRIPT = bundle(ASSETS / "main.js")

# The formatter indents every declaration that is not at the top level.
DECLARATION = re.compile(r"^(?:const|let|var|class|(?:async )?function\*?) (\w+|[\[{][^=]*)", re.M)


def top_level_names(script):
    return [name for found in DECLARATION.findall(script) for name in re.findall(r"\w+", found)]


def clashes(script):
    return [name for name, count in Counter(top_level_names(script)).items() if count > 1]


def bundle_of(folder, **modules):
    for name, source in modules.items():
        (folder / f"{name}.js").write_text(source)
    return bundle(folder / "main.js")


def test_each_module_comes_once_and_after_those_that_it_imports(tmp_path):
    script = bundle_of(
        tmp_path,
        main='import { a } from "./a.js";\nimport {\n  b,\n  c,\n} from "./b.js";\n\na(b, c);\n',
        a='import { b } from "./b.js";\n\nexport function a() {}\n',
        b="export const b = 1;\nexport let c;\n",
        unused="export const d = 1;\n",
    )
    code = [line for line in script.splitlines() if line and not line.startswith("//")]
    assert code == ["const b = 1;", "let c;", "function a() {}", "a(b, c);"]


def test_an_import_cycle_is_refused(tmp_path):
    with pytest.raises(CycleError):
        bundle_of(
            tmp_path, main='import { a } from "./a.js";\n', a='import { b } from "./main.js";\n'
        )


def test_a_clash_of_names_is_noticed(tmp_path):
    script = bundle_of(
        tmp_path,
        main='import { a } from "./a.js";\nconst [x, y] = a;\nfunction f() {\n  const a = 1;\n}\n',
        a="export const a = [1, 2];\nlet y;\nexport async function f() {}\n",
    )
    assert clashes(script) == ["y", "f"]


def test_no_two_modules_declare_the_same_name():
    assert clashes(SCRIPT) == []


def test_no_module_hides_a_browsers_global_from_the_others(browser_tab):
    page, _ = browser_tab
    assert page.evaluate("names => names.filter(x => x in window)", top_level_names(SCRIPT)) == []


def test_every_module_is_used_and_has_only_imports_and_exports_that_can_be_removed():
    joined = re.findall(r"^// ---- (.+) ----$", SCRIPT, re.M)
    assert sorted(joined) == sorted(path.name for path in ASSETS.glob("*.js"))
    assert re.findall(r"^(?:import|export)\b.*", SCRIPT, re.M) == []


def test_nothing_in_the_script_ends_its_element():
    assert not re.search("</script|<!--", SCRIPT, re.I)
