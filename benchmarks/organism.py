"""Time the first and the second start of `--organism human`, on simulated files of STRING's size.

python benchmarks/organism.py
"""

import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from reading import GENES, simulate, string_lines

LINKS, ALIASES, ANNOTATIONS = 13_000_000, 200, 40  # The last two for each gene.
PROTEINS = [
    f"9606.ENSP{number:011}"
    for number in np.sort(np.random.default_rng(0).choice(500_000, GENES, replace=False))
]
LOAD = """
import time
from nfcce.analysis.load import load
from nfcce.io.keywords import Keywords
start = time.perf_counter()
load(Keywords.of({"organism": "human"}, {}).dataset())
print(f"{time.perf_counter() - start:.1f}")
"""


def info_lines(_: int) -> Iterator[str]:
    yield "#string_protein_id\tpreferred_name\tprotein_size\tannotation\n"
    yield from (f"{protein}\tSYM{n}\t100\tsimulated\n" for n, protein in enumerate(PROTEINS))


def alias_lines(each: int) -> Iterator[str]:
    sources = ["Ensembl_gene", "UniProt_AC", "Ensembl_transcript", "UniProt_GN_Synonyms"] * 5
    sources += ["UniProt_DR_PDB"] * (each - len(sources))
    yield "#string_protein_id\talias\tsource\n"
    for n, protein in enumerate(PROTEINS):
        yield from (f"{protein}\tA{n}x{at}\t{source}\n" for at, source in enumerate(sources))


def gaf_lines(each: int) -> Iterator[str]:
    yield "!gaf-version: 2.2\n"
    for n, terms in enumerate(np.random.default_rng(0).integers(1, 20_000, (GENES, each))):
        for term in terms:
            yield f"X\tA{n}x1\tSYM{n}\t\tGO:9{term:06}\tx\tIDA\t\tP\t\t\tx\ttaxon:9606\t1\tx\n"


def ontology_lines(terms: int) -> Iterator[str]:
    yield "format-version: 1.2\n\n[Term]\nid: GO:9000000\nname: root\n"
    for n in range(1, terms):
        yield f"\n[Term]\nid: GO:9{n:06}\nname: term {n}\nis_a: GO:9{n // 4:06}\n"


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        for name, lines, size in [
            ("string/9606.protein.links.detailed.v12.0.txt.gz", string_lines, LINKS),
            ("string/9606.protein.info.v12.0.txt.gz", info_lines, 0),
            ("string/9606.protein.aliases.v12.0.txt.gz", alias_lines, ALIASES),
            ("go/current/HUMAN-uniprot.gaf.gz", gaf_lines, ANNOTATIONS),
            ("go/current/go-basic.obo", ontology_lines, 40_000),
        ]:
            Path(scratch, name).parent.mkdir(parents=True, exist_ok=True)
            simulate(Path(scratch, name), lines, size)
        for run in ("first", "second"):
            environment = os.environ | {"NFCCE_CACHE": scratch}
            seconds = subprocess.check_output([sys.executable, "-c", LOAD], env=environment)
            print(f"{run} run: {float(seconds)} s until the data are loaded")
