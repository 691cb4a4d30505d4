"""A slice of the study, through Snakemake."""

import pandas as pd
from project import ROOT, jobs, snakemake
from promises.interface import output_facts


def test_a_slice_runs_and_a_new_method_leaves_it_alone(mirror, tmp_path):
    def run(methods, *arguments):
        study = f"study={{datasets: [mpd], methods: {methods}, draws: 1, repeats: 2}}"
        config = ["--configfile", ROOT / "config/study.yaml", "--config", f"mirror={mirror}", study]
        return jobs(snakemake(tmp_path, *arguments, *config))

    # Compiling every kernel and drawing three figures would take most of the time.
    (tmp_path / "results").mkdir()
    (tmp_path / "results/.compiled").touch()
    targets = ["results/summary.tsv", "results/study/figures/labelled.png"]
    run("[csnmf]", *targets)

    summary = pd.read_csv(tmp_path / "results/summary.tsv", sep="\t", index_col="metric")
    scores = pd.read_csv(tmp_path / "results/study/labelled.tsv", sep="\t", index_col="metric")
    assert summary.value.to_dict() == scores.default.to_dict()
    assert 0.47 <= scores.default["nmi"] <= scores.tuned["nmi"] + 0.01
    assert scores.published["nmi"] == 0.504
    promised = (ROOT / "tests/promises/0.1.0/study.txt").read_text().splitlines()
    assert set(promised) <= set(output_facts(tmp_path / "results/study"))

    added = run("[csnmf, scml]", *targets, "--dry-run")
    assert (added["study_network"], added["study_labelled"], added["study_synthetic"]) == (0, 1, 1)
