"""The advice in an error works when it is typed as printed."""

import re
import shlex
from pathlib import Path

import pytest
from project import ROOT

from nfcce.cli.main import main, parser

GRAPH = """graph [ node [ id 1 label "A" ] node [ id 2 label "B" ] node [ id 3 label "C" ]
edge [ source 1 target 2 score_a 0.5 score_b 0.1 ]
edge [ source 2 target 3 score_a 0.2 score_b 0.3 ] ]
"""


def rows(row, header=""):
    return header + "".join("\t".join(map(str, row(i))) + "\n" for i in range(60))


UNCLEAR = {
    "two weights": (ROOT / "tests/cases/edges-with-flags.tsv").read_text(),
    "two kinds of id": rows(lambda i: (f"G{i}", 500 + i, f"G{i + 1}", 501 + i)),
    "three genes": rows(lambda i: (f"G{i}", f"G{i + 1}", f"G{i + 7}")),
    "layer or gene": rows(lambda i: (1 + i % 3, 1 + i % 17, 2 + i % 19)),
    "two scores in a graph": GRAPH,
    "lone genes and facts": "G99\n" + rows(lambda i: (f"G{i}", "pp", f"G{i + 1}", "PMID:1")),
    "lone genes and numbers": "G99\n" + rows(lambda i: (f"G{i}", "pp", f"G{i + 1}", 0.5, 0.1)),
    "negative": "a\tb\t0.5\nb\tc\t-0.5\n",
}


def advice(message):
    """The flags in brackets, each with the value inside them or after them."""
    whole = re.findall(r"\((--[\w-]+ [^()]+)\)", message)
    apart = re.findall(r"\((--[\w-]+)\) to (\S+?)[.,]?(?: |$)", message)
    return [*map(shlex.split, whole), *map(list, apart)]


@pytest.mark.parametrize("command", ["inspect", "score m.gmt --reference m.gmt -o out --network"])
@pytest.mark.parametrize("case", UNCLEAR)
def test_advice_about_a_layer(case, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("layer.txt").write_text(UNCLEAR[case])
    Path("m.gmt").write_text("one\tna\tG1\tG2\tG3\ntwo\tna\tG4\tG5\tG6\n")
    with pytest.raises(SystemExit) as error:
        main([*command.split(), "layer.txt"])
    cures = advice(str(error.value))
    assert cures
    for cure in cures:
        main([*command.split(), "layer.txt", *cure])


def test_every_flag_that_a_message_or_the_manual_names_exists_and_has_one_value():
    (commands,) = (action.choices for action in parser()._actions if action.dest == "command")
    flags = {flag for x in commands.values() for a in x._actions for flag in a.option_strings}
    flags |= {flag.replace("--list-", "--") for flag in flags}  # The lists' reader adds that.
    code = "".join(path.read_text() for path in (ROOT / "src").rglob("*.py"))
    named = {f"--{x}".replace("_", "-") for x in re.findall(r"\boption\(['\"](\w+)", code)}
    assert named | set(re.findall(r"\((--[a-z-]+)", code)) <= flags
    manual = "".join(path.read_text() for path in (ROOT / "docs").glob("*.md"))
    assert not re.findall(r"--(?:columns|layers|weights|evidence) [\w.]+ \w[^`]*`", manual)
