"""Scanning a large table as bytes must change nothing but the time."""

import gzip
import random

import numpy as np
import pytest
from views import edges

from nfcce import InputError
from nfcce.io.networks.build import build_multiplex
from nfcce.io.sources import LayerSource
from nfcce.io.tables import decoding, scan

HEADERS = [
    "gene_a gene_b",
    "gene_a gene_b weight",
    "gene_a gene_b weight layer",
    "fromNode toNode weight direction",
    "protein1 protein2 fusion coexpression textmining combined_score",
]
NUMBERS = [
    lambda rng: str(rng.choice([0, rng.randrange(1000)])),
    lambda rng: str(rng.randrange(10 ** rng.randint(1, 17))),
    lambda rng: f"{rng.random() * 10 ** rng.randrange(6):.{rng.randrange(10)}f}",
    lambda rng: repr(rng.random() ** 9),
]
ODD_CELLS = ["", "-", "NA", ".", "5.", ".5", "1.2.3", "0,5", "1,234", "-3", "+3", "1e200", "inf"]
ODD_CELLS += ["1_0", "é", '"G1"', '"', "#G", "%", " G1", "G 1", "G\t1", "G\x1c", "\0", "G" * 70]


def table(rng):
    header, number = rng.choice(HEADERS).split(), rng.choice(NUMBERS)
    stems = rng.choice([["G"], ["9606.ENSP0000"], ["G", "GENE_12", "GENE_12345678901"]])
    genes = [f"{rng.choice(stems)}{at}" for at in range(30)]
    rows = [
        rng.choices(genes, k=2)
        + [rng.choice("pq") if x in ("layer", "direction") else number(rng) for x in header[2:]]
        for _ in range(500)
    ]
    for _ in range(rng.choice([0, 1, 3])):
        at = rng.randrange(400, 430)
        if rng.random() < 0.7 and rows[at]:
            rows[at][rng.randrange(len(rows[at]))] = rng.choice(ODD_CELLS)
        else:
            rows[at] = rng.choice([[], header[:], rows[at][:-1], [*rows[at], "1"]])
    delimiter, end = rng.choice("\t ,;"), rng.choice(["\n", "\r\n"])
    return "".join(delimiter.join(row) + end for row in [header, *rows])


def outcome(source):
    try:
        multiplex = build_multiplex([source])
    except InputError as error:
        return str(error)
    layers = {name: layer.toarray().tolist() for name, layer in multiplex.layers.items()}
    return list(multiplex.genes), layers, multiplex.notes


@pytest.mark.parametrize("seed", range(60))
def test_a_scan_gives_the_same_network_notes_and_errors(write, monkeypatch, seed):
    rng = random.Random(seed)
    content = table(rng).encode()
    if rng.random() < 0.1:
        content = gzip.compress(content)[:-100]
    options = rng.choice([{}, {}, {"negative": "drop"}, {"decimal": "comma"}, {"min_score": 2}])
    source = LayerSource(write(content), **options)
    monkeypatch.setattr(decoding, "CHUNK", 500)
    expected = outcome(source)
    monkeypatch.setattr(scan, "SIZE", 1500)
    monkeypatch.setattr(scan, "SLOT_BITS", rng.choice([1, 8]))  # So that names share slots.
    assert outcome(source) == expected


def test_a_large_table_is_never_split_into_strings(read, monkeypatch):
    monkeypatch.setattr("nfcce.io.tables.table.split_regular", None)
    truth = {(f"A{at % 300}", f"B{at // 300}"): (at + 1) / 8 for at in range(30_000)}
    lines = (f"{a}\t{b}\t{weight}\n" for (a, b), weight in truth.items())
    assert edges(read("gene_a\tgene_b\tweight\n" + "".join(lines))) == truth


@pytest.mark.parametrize("number", NUMBERS)
def test_numbers_are_those_of_float_to_the_last_bit(number):
    rng = random.Random(0)
    cells = [number(rng) for _ in range(5000)]
    (column,) = scan.columns("".join(f"{cell}\n" for cell in cells), "\t", 1, [0])
    assert np.array_equal(column.numbers, list(map(float, cells)))
