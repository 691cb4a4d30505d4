"""Organisms and data sets by name. Every address leads to a server on loopback."""

import copy
import gzip
import json
import logging
import shutil
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from itertools import combinations
from pathlib import Path

import pandas as pd
import pytest
from project import ROOT, configure, make_project, snakemake
from samples import expression

import nfcce
from nfcce.cli.main import main
from nfcce.io import download
from nfcce.io.catalogue import aliases, organism, string_layers
from nfcce.io.catalogue.cache import fetch
from nfcce.io.catalogue.organism import Organism
from nfcce.workflow.catalogue import Catalogue
from nfcce.workflow.config import complete

GENES = range(48)  # Simulated: six cliques of eight.
LINKS = "string/511145.protein.links.detailed.v12.0.txt.gz"
TERMS = "string/511145.protein.enrichment.terms.v12.0.txt.gz"


def simulate(folder, taxon=511145):
    """Write STRING's files for an organism whose gene n is SYMn, ENSG…n, 900n and P0000n."""
    edges = [(a, b) for a, b in combinations(GENES, 2) if a // 8 == b // 8]
    ids = {"Ensembl_gene": "ENSG{:011}", "KEGG_GENEID": "900{}", "UniProt_AC": "P{:05}"}
    ids |= {"UniProt_GN_Synonyms": "OLD{}", "UniProt_DR_PDB": "1X{}"}
    files = {
        "info": ["#string_protein_id\tpreferred_name\tprotein_size\tannotation"]
        + [f"{taxon}.p{n}\tSYM{n}\t9\tx" for n in GENES],
        "aliases": ["#string_protein_id\talias\tsource"]
        + [f"{taxon}.p{n}\t{form.format(n)}\t{kind}" for n in GENES for kind, form in ids.items()]
        + [f"{taxon}.p{n}\tTWIN\tUniProt_GN_Name" for n in (8, 16)]
        + [f"{taxon}.p9\tSYM0\tUniProt_GN_Synonyms"],
        "links.detailed": ["protein1 protein2 coexpression database textmining combined_score"]
        + [f"{taxon}.p{a} {taxon}.p{b} 700 900 100 950" for a, b in edges],
        "enrichment.terms": ["#string_protein_id\tcategory\tterm\tdescription"]
        + [
            f"{taxon}.p{n}\tBiological Process (Gene Ontology)\tGO:900000{n // 8}\tprocess {n // 8}"
            for n in GENES
        ]
        + [f"{taxon}.p{n}\tProtein Domains (Pfam)\tPF1\tdomain" for n in range(8)],
    }
    (folder / "string").mkdir(exist_ok=True, parents=True)
    for kind, lines in files.items():
        path = folder / f"string/{taxon}.protein.{kind}.v12.0.txt.gz"
        path.write_bytes(gzip.compress("\n".join([*lines, ""]).encode()))


@pytest.fixture
def server(tmp_path, monkeypatch):
    """Serves the folder `served` in place of STRING and GO, and lists what was `asked` for."""

    class Handler(SimpleHTTPRequestHandler):
        def log_message(self, *_):
            pass

        def do_GET(self):
            http.asked.append(self.path[1:])
            super().do_GET()

    simulate(served := tmp_path / "served")
    http = ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=served))
    http.asked, http.served = [], served
    settings = copy.deepcopy(organism.settings())
    for file in settings["files"].values():
        file["url"] = [f"http://127.0.0.1:{http.server_port}/{file['path']}"]
    monkeypatch.setattr(organism, "settings", lambda: settings)
    monkeypatch.setattr(download, "PAUSES_OFFLINE", ())
    monkeypatch.delenv("NFCCE_MIRROR", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.chdir(tmp_path)
    threading.Thread(target=http.serve_forever, args=[0.01], daemon=True).start()
    yield http
    http.shutdown()
    http.server_close()


@pytest.fixture
def real(mirror, server):
    """The same server, with STRING's real files."""
    shutil.copytree(mirror / "string", server.served / "string", dirs_exist_ok=True)


@pytest.mark.parametrize(
    ("taxon", "names"),
    [
        (511145, ["E. coli", "ecoli", "Escherichia coli K12", "escherichia_coli", 562, "83333"]),
        (284812, ["S. pombe", "fission yeast", 4896]),
        (4932, ["Yeast", "S.cerevisiae", 559292]),
        (9606, ["human", "Homo sapiens", "9606"]),
    ],
)
def test_model_organisms_need_no_download(server, taxon, names):
    assert {Organism.named(name, None).taxon for name in names} == {taxon} and not server.asked


def test_strings_list_has_every_model_under_its_name(mirror):
    species = pd.read_csv(mirror / "string/species.v12.0.txt", sep="\t", index_col=0)
    for taxon, (name, *_) in organism.settings()["models"].items():
        assert species.official_name_NCBI[taxon].split()[:2] == name.split()[:2]
    assert set(organism.settings()["go_files"]) <= set(species.index)


def test_other_names_strains_and_near_misses(real, caplog):
    caplog.set_level(logging.INFO, "nfcce")
    assert Organism.named("Shewanella colwelliana", None).taxon == 23
    assert Organism.named("Salmonella enterica", None).taxon == 99287
    assert "the model among" in caplog.text
    for name, message in {
        "Shewanella": r"fits \d+ of STRING's organisms(?s:.*)Shewanella colwelliana \(23\)",
        "Homo sapeins": r"Did you mean Homo sapiens \(9606\)",
        "zebrafsh": r"Did you mean Danio rerio",
        "99999999": "does not have",
    }.items():
        with pytest.raises(nfcce.InputError, match=message):
            Organism.named(name, None)


@pytest.mark.parametrize(
    "five",
    [
        "atpA atpD atpG atpH atpC",
        "b3734 b3732 b3733 b3735 b3731",
        "P0ABB0 P0ABB4 P0ABA6 P0ABA4 P0A6E6",
    ],
)
def test_five_subunits_of_atp_synthase_bring_the_other_three(real, tmp_path, five):
    (tmp_path / "hits.txt").write_text(five.replace(" ", "\n"))
    main(["query", "hits.txt", "--organism", "E. coli", "--string", "physical", "-o", "out"])
    found = nfcce.load("out")
    assert set(found.candidates.gene[:3]) == {"atpB", "atpE", "atpF"}
    assert "ATP" in found.list_modules.name[0]


@pytest.mark.filterwarnings("ignore")
def test_a_list_may_mix_ids_and_an_ambiguous_one_is_not_used(server):
    genes = ["SYM0", "ENSG00000000001.7", "9002", "P00003-2", "old4", "TWIN", "1X5"]
    found = nfcce.find_modules(organism="E. coli", refits=0).query(genes)
    assert (found.lists.matched[0], found.lists.unmatched[0]) == (5, "1X5, TWIN")
    assert set(found.candidates.gene[:3]) == {"SYM5", "SYM6", "SYM7"}
    assert found.modules.name[0] == "process 0"


def test_the_users_ids_stay_and_all_files_meet(server, tmp_path):
    values, _ = expression([8] * 6, 48, 100, loading=(0.9, 0.95))
    table = pd.DataFrame(values, [f"ENSG{n:011}" for n in GENES]).add_prefix("s")
    alone = nfcce.find_modules(expression=table, organism=562, refits=0)
    assert set(alone.modules.name) >= {f"process {n}" for n in range(6)}
    assert LINKS not in server.asked
    alone.write("out")
    sheet = pd.read_excel("out/modules.xlsx", "Genes", index_col="gene")
    assert sheet.symbol["ENSG00000000007"] == "SYM7"

    screen = pd.DataFrame([(f"P{n:05}", f"P{n + 1:05}") for n in range(7)])
    both = nfcce.read_networks({"screen": screen}, expression=table, organism=562, string=True)
    assert both.genes == [*table.index[8:], *(f"P{n:05}" for n in range(8))]
    assert list(both.layers) == ["coexpression", "database", "screen", "expression"]
    assert both.layers["database"][-1, -2] == 900 and both.coexpression == ["expression"]


def test_another_tools_modules_get_names_and_no_networks(server):
    modules = {f"m{n}": [f"900{8 * n + x}" for x in range(8)] for n in range(6)}
    result = nfcce.find_modules(modules=modules, organism="E. coli")
    assert result.modules.name.tolist() == [f"process {n}" for n in range(6)]
    assert LINKS not in server.asked


def test_a_second_run_neither_downloads_nor_parses(server, monkeypatch):
    first = nfcce.find_modules(organism=562, refits=0).modules
    server.asked.clear()
    aliases._remembered.cache_clear()
    monkeypatch.setattr(aliases, "_read", None)
    monkeypatch.setattr(string_layers, "build_multiplex", None)
    monkeypatch.setattr("nfcce.analysis.load.read_annotations", None)
    assert nfcce.find_modules(organism=562, refits=0).modules.equals(first) and not server.asked


def test_another_option_is_parsed_anew_and_a_damaged_store_too(server, cache):
    assert len(nfcce.read_networks(organism=562).layers) == 2
    assert list(nfcce.read_networks(organism=562, min_score=800).layers) == ["database"]
    for stored in (cache / "parsed").iterdir():
        stored.write_bytes(b"damaged")
    assert len(nfcce.read_networks(organism=562).layers) == 2


def test_runs_at_once_download_a_file_once(server):
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(fetch, [[Organism(511145, "12.0").links("functional")]] * 4))
    assert server.asked == [LINKS]


def test_with_nothing_to_be_had_the_message_lists_the_files(server, cache):
    with pytest.raises(nfcce.InputError) as error:
        nfcce.read_networks(organism="human", string_version="12.5")
    listed = str(error.value).split(str(cache))[1]
    for name in ("info.v12.5", "aliases.v12.5", "links.detailed.v12.5", "HUMAN-uniprot", ".obo"):
        assert name in listed


def test_go_terms_come_from_go_or_else_from_string_or_else_not_at_all(server, cache):
    def names():
        shutil.rmtree(cache, ignore_errors=True)
        return set(nfcce.find_modules(organism="human", refits=0).modules.name.dropna())

    simulate(server.served, 9606)
    (go := server.served / "go/current").mkdir(parents=True)
    rows = (
        f"UniProtKB\tP{n:05}\tS{n}\t\tGO:9000009\tx\tIDA\t\tP\t\t\tprotein\ttaxon:9606\t1\tx\n"
        for n in range(8)
    )
    rest = (
        f"UniProtKB\tP{n:05}\tS{n}\t\tGO:9000008\tx\tIDA\t\tP\t\t\tprotein\ttaxon:9606\t1\tx\n"
        for n in GENES
    )
    gaf = "".join(["!gaf-version: 2.2\n", *rows, *rest])
    (go / "HUMAN-uniprot.gaf.gz").write_bytes(gzip.compress(gaf.encode()))
    terms = "[Term]\nid: GO:9000009\nname: of GO\n\n[Term]\nid: GO:9000008\nname: all\n"
    (go / "go-basic.obo").write_text(f"format-version: 1.2\n\n{terms}")
    assert names() == {"of GO"}
    shutil.rmtree(go)
    with pytest.warns(match="those in STRING's file are used"):
        assert len(names()) == 6
    (server.served / TERMS.replace("511145", "9606")).unlink()
    with pytest.warns(match="get no names"):
        assert not names()


def test_the_workflow_gives_the_commands_bytes_and_both_credit_string(server, tmp_path):
    make_project(tmp_path)
    (tmp_path / "hits.txt").write_text("9000\n9001\n9002\n")
    main(["query", "hits.txt", "--organism", "E. coli", "-o", "command"])
    rows = "".join(f"900{n}\tm{n // 8}\n" for n in GENES)
    (tmp_path / "own.tsv").write_text(f"gene\tmodule\n{rows}")
    entry = {"organism": "E. coli", "lists": "hits.txt", "modules": "own.tsv"}
    configure(tmp_path, catalogue={"mine": entry}, methods=["multiscale"], mirror="served")
    names = ["modules.tsv", "enrichment.tsv", "candidates.tsv"]
    snakemake(
        tmp_path, "results/provenance.json", *(f"results/mine/multiscale/auto/{x}" for x in names)
    )
    snakemake(tmp_path, given := "results/mine/given/module_summary.tsv")
    assert set(pd.read_csv(given, sep="\t").name) == {f"process {n}" for n in range(6)}
    for name in names:
        by_rules = tmp_path / "results/mine/multiscale/auto" / name
        assert by_rules.read_bytes() == (tmp_path / "command" / name).read_bytes()
    for folder in ("command", "results"):
        record = json.loads((tmp_path / folder / "provenance.json").read_text())
        assert record["releases"] == {"STRING": "12.0"}
        assert any(path.endswith(LINKS) for path in record["sha256"])
    page = (tmp_path / "command/report.html").read_text()
    assert "CC BY 4.0" in page and "Szklarczyk" in page and "partly echo GO" in page


def test_a_data_set_of_the_catalogue_by_name(mirror):
    result = nfcce.find_modules(dataset="yeast-gavin", refits=0)
    assert result.scores["ami_MIPS"] > 0.5 and result.scores["enriched_modules"] > 50


def test_a_config_adds_to_a_built_in_data_set_or_replaces_it():
    def planned(name, **entry):
        config = complete({"datasets": [name], "catalogue": {name: entry}}, ROOT)
        return Catalogue(config, ROOT).datasets[name]

    added = planned("yeast-bionic", lists="hits.txt", expression="rna.tsv")
    assert len(added.layers) == 3 and added.annotations and added.lists and added.expression
    assert not planned("yeast-bionic", layers="own.tsv").annotations
    assert not planned("tuberculosis", expression="own.tsv").samples
    assert planned("mine", dataset="tuberculosis", adjust="rin").block == "individual"


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("cluster", "--organism.*--dataset"),
        ("query hits.txt", "--organism or --dataset"),
        ("cluster --dataset yeast-bionc", "Did you mean 'yeast-bionic'"),
        ("cluster --dataset example", "nfcce run"),
        ("cluster --string physical", "needs `organism`"),
    ],
)
def test_slips(server, command, message):
    with pytest.raises(SystemExit, match=message):
        main([*command.split(), "-o", "out"])


def test_a_gaf_of_ones_own_gets_the_ontology_and_other_sets_do_not():
    def ontology(annotations):
        entry = {"organism": "human", "annotations": annotations}
        config = complete({"datasets": ["mine"], "catalogue": {"mine": entry}}, ROOT)
        return Catalogue(config, ROOT).datasets["mine"].ontology

    assert ontology("own.gaf.gz").path.endswith("go-basic.obo") and not ontology("kegg.gmt")


def test_real_yeast_ids_meet_a_network_of_locus_tags(real, mirror):
    krogan = mirror / "yeast-bionic/Krogan-2006.txt"
    with pytest.warns(match="get no names"):
        result = nfcce.find_modules(krogan, organism="yeast", string="physical", refits=0)
    # Arp2/3 by symbol, accession, Entrez id and synonym.
    found = result.query(["ARP2", "P47117", "852536", "END9"])
    assert {"YKL013C", "YIL062C", "YLR370C"} <= set(found.candidates.gene[:5])
    found.write("out")
    assert '"YKL013C":"ARC19"' in Path("out/report.html").read_text()
