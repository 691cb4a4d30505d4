"""The tutorials' commands run as written, and lead to what the page says."""

import os
import re
import sys

import pandas as pd
from project import ROOT, run


def commands(heading):
    sections = (ROOT / "docs/tutorials.md").read_text().split("\n## ")
    (section,) = (text for text in sections if text.startswith(heading))
    return re.findall(r"```sh\n(.*?)```", section, re.S)


def follow(heading, folder):
    blocks = commands(heading)
    script = f'nfcce() {{ "{sys.executable}" -m nfcce "$@"; }}\n' + "".join(blocks)
    return run(folder, ["bash", "-euo", "pipefail", "-c", script], env=os.environ)


def module_of(gene, folder):
    return pd.read_csv(folder / "modules.tsv", sep="\t", index_col="gene").module[gene]


def test_a_paired_study(mirror, tmp_path):
    follow("A paired study", tmp_path)
    traits = pd.read_csv(tmp_path / "paired/traits.tsv", sep="\t", index_col=["module", "trait"])
    il1b = traits.loc[module_of("ENSG00000125538", tmp_path / "paired"), "treatment"]
    assert il1b.contrast == "infect vs noninf" and il1b.effect > 0.8 and il1b.q < 0.001
    programmes = pd.read_csv(tmp_path / "paired/programmes/traits.tsv", sep="\t")
    hits = programmes.query("q <= 0.05").trait
    assert set(hits) == {"treatment"} and 50 <= len(hits) <= 70


def test_three_yeast_networks(mirror, tmp_path):
    follow("Three yeast networks", tmp_path)
    ribosome = module_of("YHL001W", tmp_path / "yeast")
    summary, support = (
        pd.read_csv(tmp_path / f"yeast/{name}.tsv", sep="\t").query(f"module == {ribosome}")
        for name in ("module_summary", "layer_support")
    )
    assert re.search("ribosom|translation", summary.name.item())
    assert "Hu-2007" in set(support.layer[support.supports])
    candidates = pd.read_csv(tmp_path / "hits/candidates.tsv", sep="\t")
    assert {"YKL013C", "YIL062C"} <= set(candidates.gene[:5])
