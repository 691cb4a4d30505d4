"""Real files, read with no options, and checked against pandas or their published sizes."""

import json

import pandas as pd
import pytest
from views import counts, sets

from nfcce import InputError
from nfcce.io.gene_sets.annotations import read_annotations
from nfcce.io.networks.build import build_multiplex
from nfcce.io.sources import LayerSource, SetSource


@pytest.fixture
def formats(mirror):
    if not (folder := mirror.parent / "formats").is_dir():
        pytest.skip("needs the folder of public samples, `formats`, beside the mirror")
    return folder


def test_yeast(mirror):
    folder = mirror / "yeast-bionic"
    multiplex = build_multiplex([LayerSource(path) for path in sorted(folder.glob("*.txt"))])
    assert len(multiplex.genes) == 5232
    assert [size.edges for size in multiplex.sizes()] == [33056, 14826, 7075]
    go = read_annotations(SetSource(next(folder.glob("*.goa.gz"))), multiplex.genes)
    assert counts(go.notes)["genes matched"] > 5200
    path, genes = folder / "yeast-IntAct-complex-modules.json", set(multiplex.genes)
    listed = {name: genes & set(members) for name, members in json.loads(path.read_text()).items()}
    found = sets(read_annotations(SetSource(path), multiplex.genes))
    assert found == {name: members for name, members in listed.items() if members}


def test_mouse(mirror):
    folder = mirror / "mouse-tissues"
    multiplex = build_multiplex([LayerSource(path) for path in folder.glob("*.csv")])
    assert (len(multiplex.genes), sum(size.edges for size in multiplex.sizes())) == (3662, 192460)
    for pattern, term, gene in [
        ("GO_*", "go_id", "gene_symbols"),
        ("complexes*", "complex", "gene_name"),
    ]:
        path = next(folder.glob(pattern))
        table = pd.read_csv(path, sep="\t", keep_default_na=False)
        pairs = table.assign(gene=table[gene].str.split(r"[|;]")).explode("gene")
        expected = pairs[pairs.gene.isin(multiplex.genes)].drop_duplicates([term, "gene"])
        assert read_annotations(SetSource(path), multiplex.genes).matrix.nnz == len(expected)


@pytest.mark.parametrize("name", ["links.detailed.v12.0", "links.full.v11.5"])
def test_string(formats, name):
    path = formats / f"9606.protein.{name}.txt.gz"
    table = pd.read_csv(path, sep=" ")
    pairs = [table.iloc[:, :2].min(axis=1), table.iloc[:, :2].max(axis=1)]
    totals = table.iloc[:, 2:-1].groupby(pairs).max().sum()
    sizes = build_multiplex([LayerSource(path)]).sizes()
    assert {size.layer: size.total_weight for size in sizes} == totals[totals > 0].to_dict()


@pytest.mark.parametrize(
    ("name", "options", "gene"),
    [
        ("galFiltered.sif", {}, "YKR026C"),
        ("biogrid_test.txt", {"taxon": 559292}, "YRO2"),
        ("10075675.txt", {}, "SEC23A"),
    ],
)
def test_other_networks(formats, name, options, gene):
    assert gene in build_multiplex([LayerSource(formats / name, **options)]).genes


@pytest.mark.parametrize(
    ("name", "gene", "term"),
    [
        ("mgi.gaf", "MGI:101757", "GO:0051015"),
        ("goa_human_sample.gaf.gz", "NUDT4B", "GO:0003723"),
        ("truncated-pombase.gaf", "sod2", "GO:1990578"),
        ("test-qualifiers-2.2.gaf", "Ctnnb1", "GO:1904948"),
        ("ncbi_gene2go_sample.tsv", "102577933", "GO:0005739"),
        ("enrichr.GO_Biological_Process_2021.gmt", "OGDH", "GO:0006103"),
    ],
)
def test_annotations(formats, name, gene, term):
    assert term in read_annotations(SetSource(formats / name), [gene]).terms
    with pytest.raises(InputError, match="not a network"):
        build_multiplex([LayerSource(formats / name)])
