"""From expression tables to modules, traits and conditions. The tables are simulated, or real."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from project import configure, differences, make_project, snakemake
from samples import expression
from scipy.stats import false_discovery_control
from sklearn.metrics import adjusted_rand_score

import nfcce
from nfcce.analysis.expression.traits import TraitModel
from nfcce.analysis.messages import NOISE
from nfcce.cli.main import main

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def frame(values, prefix="s"):
    genes = pd.Index([f"g{i:04}" for i in range(len(values))], name="gene")
    return pd.DataFrame(values, genes, [f"{prefix}{i}" for i in range(values.shape[1])])


def counts(scores, seed=0):
    """Negative binomial reads, at depths that differ about thirty-fold."""
    rng, (genes, samples) = np.random.default_rng(seed), scores.shape
    means = np.exp(rng.normal(5, 1.5, (genes, 1)) + scores + rng.normal(0, 0.8, samples))
    return rng.poisson(rng.gamma(10, means / 10))


def recovery(result, truth):
    planted = truth[[int(gene[1:]) for gene in result.genes.gene]]
    return adjusted_rand_score(planted[planted >= 0], result.genes.module[planted >= 0])


@pytest.mark.parametrize("scaled", [lambda x: x, lambda x: 2 ** (x + 9), counts])
def test_planted_modules_are_found_and_supported_and_others_are_not(scaled):
    values, truth = expression([40] * 6, 1000, 40)
    result = nfcce.find_modules(expression=frame(scaled(values)), refits=0)
    assert recovery(result, truth) > 0.9 and (result.genes.module > 0).mean() < 0.45
    assert result.modules.supporting_layers.sum() == 6 and NOISE not in result.notes.warnings


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("kind", ["normal", "heavy tails", "depth"])
def test_noise_and_depth_make_no_module(kind, seed):
    rng, shape = np.random.default_rng(seed), (1500, 30)
    tables = {"normal": rng.normal(size=shape), "heavy tails": rng.standard_t(3, shape)}
    values = tables[kind] if kind in tables else counts(np.zeros(shape), seed)
    result = nfcce.find_modules(expression=frame(values), refits=0)
    assert result.notes.warnings[0] == NOISE and not result.support.supports.any()
    assert (result.genes.module > 0).mean() < 0.2 and result.complexes.empty


def test_a_trait_is_tied_to_its_module_alone():
    values, _ = expression([30] * 8, 400, 40)
    sick = np.where(values[:30].mean(axis=0) > 0, "sick", "well")
    age = np.where(np.arange(40) < 4, np.nan, np.random.default_rng(0).normal(size=40))
    samples = pd.DataFrame({"state": sick, "age": age}, frame(values).columns).iloc[::-1]
    result = nfcce.find_modules(expression=frame(values), samples=samples)
    (hit,) = result.traits[result.traits.q < 0.05].itertuples()
    assert (hit.module, hit.trait, hit.highest) == (result.genes.module[0], "state", "sick")
    assert set(result.traits.samples) == {36, 40}
    activity = result.activity.set_index("module").loc[hit.module]
    assert np.corrcoef(activity, values[:30].mean(axis=0))[0, 1] > 0.99


def test_conditions_of_unequal_size():
    large, small = expression([30] * 4, 500, 60, 1)[0], expression([30] * 3, 500, 20, 2)[0]
    small[90:120] += 3  # A shift in level is no co-expression.
    table = frame(np.hstack([large, small]))
    tissue = np.repeat(["liver", "lung"], [60, 20])
    samples = pd.DataFrame({"tissue": tissue, "coin": np.arange(80) % 4 == 0}, table.columns)
    found = {}
    for trait in samples:
        result = nfcce.find_modules(expression=table, samples=samples, split_by=trait)
        verdicts = result.conditions.groupby("module").verdict.first()
        found[trait] = verdicts[result.genes.module[[0, 30, 60, 90]]].tolist()
        assert verdicts.str.startswith("only").sum() == (trait == "tissue")
    assert found["tissue"] == ["shared"] * 3 + ["only in liver"]


def test_tables_stand_beside_each_other_and_beside_a_network():
    rna, protein = (frame(expression([30] * 3, 200, 30, seed)[0]) for seed in (0, 1))
    edges = pd.DataFrame({"gene_a": ["g0000", "g0001", "x"], "gene_b": ["g0001", "g0002", "g0000"]})
    tables = {"rna": rna, "protein": protein[20:]}
    network = nfcce.read_networks({"rna": edges}, expression=tables, weights=[1, 2, 3])
    assert list(network.layers) == ["rna_network", "rna", "protein"] and network.weights == [
        1,
        2,
        3,
    ]
    assert network.genes[-1] == "x" and network.layers["protein"][:20].nnz == 0
    assert {"rna:s0", "protein:s29"} < set(nfcce.find_modules(network).activity)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"split_by": "a"}, "`split_by` needs `samples`"),
        ({"samples": True, "split_by": "b"}, "no trait.*are: a"),
        ({"samples": True, "split_by": "a"}, r"6 samples are needed.*y \(3\)"),
        ({"scale": "tpm"}, "`scale` cannot be"),
    ],
)
def test_bad_arguments(arguments, message):
    table = frame(expression([30], 100, 20)[0])
    if "samples" in arguments:
        arguments |= {"samples": pd.DataFrame({"a": ["x"] * 17 + ["y"] * 3}, table.columns)}
    with pytest.raises(nfcce.InputError, match=message):
        nfcce.read_networks(expression=table, **arguments)


def test_the_three_routes_give_the_same_bytes(tmp_path, monkeypatch):
    monkeypatch.chdir(make_project(tmp_path))
    table = frame(counts(expression([20] * 4, 200, 40)[0]))
    table.to_csv("rna.csv")
    pd.DataFrame(
        {"batch": np.arange(40) % 2, "donor": np.arange(40) // 2, "age": np.arange(40) % 17},
        table.columns,
    ).to_csv("samples.csv")
    given = {"expression": "rna.csv", "samples": "samples.csv", "split_by": "batch"}
    given |= {
        "adjust": ["age"],
        "block": "donor",
        "control": {"batch": "1"},
        "drop_samples": ["s3"],
    }
    configure(tmp_path, catalogue={"mine": given}, methods=["multiscale"])
    names = ("activity.tsv", "traits.tsv", "conditions.tsv", "modules.xlsx", "modules.tsv")
    names += ("programmes/modules.tsv", "programmes/module_summary.tsv", "programmes/traits.tsv")
    names += ("traits.pdf",)
    snakemake(tmp_path, *(f"results/mine/multiscale/auto/{name}" for name in names))
    flags = "--expression rna.csv --samples samples.csv --split-by batch --refits 1 --report"
    flags += " --adjust age --block donor --control batch=1 --drop-samples s3"
    main(["cluster", *flags.split(), "-o", "command"])
    nfcce.find_modules(**given, refits=1).write("python", report=True)

    command, python, rules = (
        {str(x.relative_to(folder)): x.read_bytes() for x in Path(folder).rglob("*.*")}
        for folder in ("command", "python", "results/mine/multiscale/auto")
    )
    assert not any("complex" in name for name in (*rules, *command))
    assert not differences(python, command) and all(rules[x] == command[x] for x in names)
    main(["cluster", "--expression", "rna.csv", "-o", "command"])
    assert {"activity.tsv"} == {path.name for path in Path("command").iterdir()} & set(names[:4])


def test_leukaemias(mirror):
    folder = mirror / "expression"
    result = nfcce.find_modules(
        expression=folder / "Leukemia_hgu95av2.trim.txt", samples=folder / "Leukemia.cls"
    )
    assert (result.traits.q < 0.05).sum() >= 20
    activity, rng = result.activity.iloc[:, 1:].to_numpy(), np.random.default_rng(0)
    shuffled = (
        TraitModel.of(rng.permutation(["ALL", "AML"] * 24)).test(activity).p for _ in range(100)
    )
    assert np.mean([false_discovery_control(p).min() < 0.05 for p in shuffled]) <= 0.1


def test_regulons(mirror):
    folder = mirror / "expression/bsubtilis"
    tables = {
        "expression": folder / "expression.tsv.gz",
        "references": folder / "gold_standard.tsv.gz",
    }
    assert nfcce.find_modules(**tables, refits=0).scores["ami_gold_standard"] > 0.58
