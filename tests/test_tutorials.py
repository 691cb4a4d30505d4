"""The tutorials' commands run as written, and lead to what the pages say."""

import os
import re
import sys

import pandas as pd
from project import ROOT, run


def follow(page, folder):
    blocks = re.findall(r"```sh\n(.*?)```", (ROOT / "docs" / page).read_text(), re.S)
    script = f'nfcce() {{ "{sys.executable}" -m nfcce "$@"; }}\n' + "".join(blocks)
    return run(folder, ["bash", "-euo", "pipefail", "-c", script], env=os.environ)


def module_of(gene, folder):
    return pd.read_csv(folder / "modules.tsv", sep="\t", index_col="gene").module[gene]


def test_two_kinds_of_leukaemia(mirror, tmp_path):
    follow("tutorial-expression.md", tmp_path)
    traits = pd.read_csv(tmp_path / "leukaemia/traits.tsv", sep="\t", index_col="module")
    found = traits.loc[[module_of(gene, tmp_path / "leukaemia") for gene in ("CD19", "MPO")]]
    assert found.highest.tolist() == ["ALL", "AML"] and found.q.max() < 0.01


def test_three_yeast_networks(mirror, tmp_path):
    follow("tutorial.md", tmp_path)
    ribosome = module_of("YHL001W", tmp_path / "yeast")
    summary, support = (
        pd.read_csv(tmp_path / f"yeast/{name}.tsv", sep="\t").query(f"module == {ribosome}")
        for name in ("module_summary", "layer_support")
    )
    assert re.search("ribosom|translation", summary.name.item())
    assert "Hu-2007" in set(support.layer[support.supports])
    candidates = pd.read_csv(tmp_path / "hits/candidates.tsv", sep="\t")
    assert {"YKL013C", "YIL062C"} <= set(candidates.gene[:5])
