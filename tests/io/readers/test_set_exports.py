"""Gene sets as other tools write them. The content is made up, and the layouts are the tools'."""

# ruff: noqa: E501 (a file to a line)

import io

import pandas as pd
import pytest
from openpyxl import Workbook
from set_files import GENES, MODULES, lines, modules, rows
from views import counts, sets, warnings

from nfcce import InputError
from nfcce.data.notes import Notes
from nfcce.io.gene_sets.annotations import read_annotations, read_sets
from nfcce.io.gene_sets.modules import read_modules
from nfcce.io.sources import InMemory, SetSource

ONE, TWO = "GO:0005515", "GO:0006412"

# Sets, genes with a set, and memberships.
CASES = {
    "complexes-per-line.txt": (5, 12, 18),
    "sets-name-then-genes.txt": (5, 12, 18),
    "corum-organisms.txt": (4, 12, 15),
    "complex-portal.tsv": (5, 18, 18),
    "string-clusters.tsv": (3, 12, 12),
    "wgcna-nodes.txt": (3, 12, 12),
    "wgcna-geneinfo.csv": (3, 9, 9),
    "mcode.txt": (3, 12, 12),
    "hidef.nodes": (5, 12, 33),
    "infomap.tree": (3, 12, 12),
    "molti-clusters.txt": (3, 12, 12),
    "cemitool-modules.tsv": (2, 9, 9),
    "r-table-modules.txt": (3, 12, 12),
    "emapper-sparse.annotations": (2, 5, 10),
    "uniprot-go.tsv": (4, 12, 24),
    "gene-then-go-columns.txt": (4, 12, 36),
    "string-annotations.tsv": (4, 12, 24),
    "gaf-one-blank-taxon.gaf": (3, 12, 13),
}


@pytest.mark.parametrize("name", CASES)
def test_every_case_serves_every_role(cases, name):
    found = read_sets(SetSource(cases / name))
    listed = sets(found)
    assert (len(listed), len(set().union(*listed.values())), found.matrix.nnz) == CASES[name]
    assert len(found.notes.readings) == 1
    assert bool(found.notes.warnings) == name.startswith("corum")
    shared = {term: genes & set(GENES) for term, genes in listed.items() if genes & set(GENES)}
    assert sets(read_annotations(SetSource(cases / name), GENES)) == shared
    assert set().union(*modules(cases / name)) == set().union(*listed.values())


@pytest.mark.parametrize(
    "name",
    [
        "string-clusters.tsv",
        "wgcna-nodes.txt",
        "mcode.txt",
        "hidef.nodes",
        "infomap.tree",
        "molti-clusters.txt",
        "r-table-modules.txt",
    ],
)
def test_the_cases_of_modules(cases, name):
    notes = Notes()
    assert modules(cases / name, notes) == MODULES
    assert ("smallest module" in warnings(notes)) == (name == "hidef.nodes")


def test_genes_with_no_module_stay_and_those_with_no_name_are_counted(cases):
    assert read_modules(cases / "cemitool-modules.tsv")[0].labels.tolist()[-4:] == [1, -1, -1, -1]
    notes = read_sets(SetSource(cases / "wgcna-geneinfo.csv")).notes
    assert counts(notes) == {"unnamed genes skipped": 3}
    how = "read as WGCNA's genes: genes from 'geneSymbol', sets from 'moduleColor'"
    assert notes.readings == [("wgcna-geneinfo", how)]
    assert (
        len(read_modules(SetSource(cases / "wgcna-geneinfo.csv", gene_column="probe"))[0].genes)
        == 12
    )


def test_filters_apply_to_exports(cases):
    mouse = read_sets(SetSource(cases / "corum-organisms.txt", taxon=10090))
    assert list(sets(mouse).values()) == MODULES[:2] and not mouse.notes.warnings
    source = SetSource(cases / "string-annotations.tsv", namespaces=["biological_process"])
    assert read_annotations(source, GENES).names[1:] == ["DNA replication", "translation"]
    source = SetSource(cases / "uniprot-go.tsv", namespaces=["molecular_function"])
    assert read_sets(source).names == ["ATP binding"]


@pytest.mark.parametrize("gene", ["GA1", "QGA1", "OLDGA1"])
def test_uniprot_by_symbol_accession_or_synonym(cases, gene):
    assert read_annotations(SetSource(cases / "uniprot-go.tsv"), [gene]).matrix.nnz == 2


@pytest.mark.parametrize(
    "content",
    [
        rows('"{m}","0.{i}","{i}","{g}","false","{g}"', '"__mclCluster","ClusteringCoefficient","Degree","name","selected","shared name"'),
        rows("{i},{m},{g},9606.P{i},9606.P{i}", "SUID,__glayCluster,display name,name,shared name"),
        rows("Cluster {m},Seed,{m}.5,{g},{g}", "MCODE::Clusters (1),MCODE::Node Status (1),MCODE::Score (1),name,shared name"),
        rows("{g},{g},,{m}", "Id,Label,timeset,modularity_class"),
        rows('"{g}" {m}', '"x"'),
        rows("{g}\t{m}", "x"),
        rows('"{g}" "c{m}"', '"moduleColors"'),
        rows("{g}\tc{m}", "dynamicColors"),
        rows('"{g}" 0.{i} {m}', '"kME" "module"'),
        rows('"{g}" "{g}" "c{m}"', '"gene" "module"'),
        rows('"{i}" "{g}" "c{m}"', '"gene" "module"'),
        rows("{g}\tc{m}\tc{m}\t0.{i}", "gene_name\tmodule\tcolor\tkME"),
        rows("{g}\t{m}\t{m}0\tlabel {m}", "gene\tcluster\tcluster_size\tcluster_name"),
        rows("{g}\tprotein number {i}\t{m}"),
        rows("{g}\t{m}\t0.{i}"),
        rows("{m}\t{g}"),
        rows('{m}:1:{i} 1e-0{m} "{g}" {i}', "# v2.8.0\n# path flow name node_id") + "*Links undirected\n*Links root 0 0 1 3\n1 2 0.1\n",
        lines("HUB{m}X\t{genes}", "\t", "set\tgene1\tgene2\tgene3\tgene4\tgene5"),
        rows("MCL\t{m}\tRed\t{g}", "Table S1\n\n#clustering method\tcluster number\tcluster color\tprotein name"),
        lines("{m}\t1.0\t{genes}", "\t"),
        lines("{m}\t0.{m}\t{genes}", "\t"),
        lines("GO:000000{m},term {m},{n}/30,50/900,0.0{m},{genes},{n}", "/", "ID,Description,GeneRatio,BgRatio,pvalue,geneID,Count"),
        lines("{genes}", " "),
        lines("{genes}", ","),
        lines("M{m}\t{genes}", "\t"),
        lines("{m} {genes}", " "),
        lines("Cluster {m}: {genes}", " "),
        lines("module_{m},{genes}", ",", "module,genes"),
        lines("Cluster {m}\t{genes}", ", "),
        lines("M{m}\t{genes}", " "),
        lines('{m},{n},0.5,1e-3,"{genes}"', " ", "Cluster,Size,Density,P-value,Members"),
        lines("{m}\t{n}\t{genes}", ";"),
        lines(">ClusterID:{m}||\n{genes}\n", "\n", "#ClustnSee analysis export\n#Algorithm:FT"),
        lines("C{m}\t{genes}\t{n}", " ", "name\tCD_MemberList\tCD_MemberList_Size"),
        lines("kmeans\t{m}\tRed\t{n}\tno name\t{genes}", ", ", "#clustering method\tcluster number\tcluster color\tgene count\tprimary description\tprotein names"),
        lines("CPX-{m}\t9606\t[{genes}](1)|CHEBI:29105(2)", ",", "#Complex ac\tTaxonomy identifier\tExpanded participant list"),
        lines("{m}\tc{m}\tHuman\t{genes}\tGO:000000{m}", ";", "complex_id\tcomplex_name\torganism\tsubunits_gene_name\tfunctions_go_id"),
        lines("GO:000000{m}\tterm {m}\t{n}\t1.P{m}\t{genes}", ",", "#term ID\tterm description\tobserved gene count\tmatching proteins in your network (IDs)\tmatching proteins in your network (labels)"),
    ],
    ids=lambda content: content[:30],
)  # fmt: skip
def test_other_layouts_give_the_same_sets_in_every_role(write, content):
    source = SetSource(write(content))
    assert modules(source) == MODULES
    assert list(sets(read_sets(source)).values()) == MODULES
    assert list(sets(read_annotations(source, GENES)).values()) == MODULES


@pytest.mark.parametrize("header", ["qpid,ontology,goid,desc", "gene,aspect,GO ID,name"])
@pytest.mark.parametrize("digits", ["0005515", "5515"])
def test_go_ids_written_as_their_digits(write, header, digits):
    found = read_sets(SetSource(write(rows(f"{{g}},MF,{digits},protein binding", header))))
    assert sets(found) == {ONE: set(GENES)} and found.names == ["protein binding"]


def test_a_gff_is_refused(write):
    row = '{g}\tPfam\tprotein_match\t1\t80\t1E-9\t+\t.\tID={i};Ontology_term="GO:000000{m}"'
    with pytest.raises(InputError, match="GFF file, not"):
        read_sets(SetSource(write(rows(row, "##gff-version 3"))))


def test_the_complex_portal_names_whole_proteins(write):
    header = "#Complex ac\tIdentifiers (and stoichiometry) of molecules in complex\n"
    members = "P12345-2(1)|Q99999-PRO_0000012345(0)|CHEBI:29105(2)|CPX-9(1)|A0A024R161-3(1)"
    found = read_sets(SetSource(write(f"{header}CPX-1\t{members}\n")))
    assert sets(found) == {"CPX-1": {"P12345", "Q99999", "A0A024R161"}}
    assert counts(found.notes) == {"members that are not genes skipped": 2}


EGGNOG = {
    "1": "#query_name seed_eggNOG_ortholog seed_ortholog_evalue seed_ortholog_score "
    "predicted_gene_name GO_terms KEGG_KOs",
    "2.0": "#query_name seed_eggNOG_ortholog seed_ortholog_evalue seed_ortholog_score "
    "best_tax_level Preferred_name GOs EC",
    "2.1": "#query seed_ortholog evalue score eggNOG_OGs max_annot_lvl COG_category Description "
    "Preferred_name GOs EC",
}
ANNOTATED = {ONE: {"sp|g400|A", "sp|g401|A"}, TWO: {"sp|g400|A"}}


def eggnog(version):
    """No GO term comes until well past the first lines. Version 2.0 does not name every column."""
    header, gap = EGGNOG[version].split(), "-" if version == "2.1" else ""
    terms = [gap] * 400 + [f"{ONE},{TWO}", ONE]
    middle, unnamed = [gap] * (len(header) - 6), ["2|Bacteria", '5" end'] * (version == "2.0")
    return header, [
        [f"sp|g{i}|A", f"1.X{i}", "1e-9", "50.1", *middle, go, "K00001", *unnamed]
        for i, go in enumerate(terms)
    ]


@pytest.mark.parametrize("version", EGGNOG)
@pytest.mark.parametrize("saved", ["as written", "xlsx", "no comments"])
def test_eggnog_mapper(write, version, saved):
    header, body = eggnog(version)
    if saved == "xlsx":
        book, content = Workbook(), io.BytesIO()
        call = "## Mon Jan 1\n## emapper-2.1.12\n## emapper.py -i in.fa\n##"
        for row in [[call], ["#"], [header[0][1:], *header[1:]], *body, ["## 402 queries scanned"]]:
            book.active.append(row)
        book.save(content)
        path = write(content.getvalue(), "out.emapper.annotations.xlsx")
    else:
        table = [["# emapper"], header, *body, ["# 402 queries"]] if saved == "as written" else body
        path = write("".join("\t".join(row) + "\n" for row in table))
    found = read_annotations(SetSource(path), [row[0] for row in body])
    assert sets(found) == sets(read_sets(SetSource(path))) == ANNOTATED
    assert found.names == [ONE, TWO]
    assert "eggNOG-mapper" in found.notes.readings[0].how


@pytest.mark.parametrize(
    ("ends", "expected"),
    [
        ([f"IPR000001\tKringle\t{ONE}(InterPro)|{TWO}(InterPro,PANTHER)\tMetaCyc:PWY-1", f"-\t-\t{ONE}(PANTHER)\t-", "-\t-\t-\t-"], ANNOTATED),
        ([f"IPR000001\tKringle\t{ONE}|{TWO}", f"IPR000002\tOther\t{ONE}", ""], ANNOTATED),
        (["IPR000001\tKringle\t-\tReactome:R-HSA-1", "-\t-", "-\t-"], {"IPR000001": {"sp|g400|A"}}),
        (["IPR000001\tKringle", "", ""], {"IPR000001": {"sp|g400|A"}}),
        (["", "", ""], {"PF00051": ANNOTATED[ONE], "Coil": {"other"}}),
    ],
    ids=["5.65", "5.30", "pathways", "no GO", "no lookup"],
)  # fmt: skip
def test_interproscan(write, ends, expected):
    row = "{}\t" + "0a" * 16 + "\t99\tPfam\t{}\t{}\t1\t80\t1.0E-9\tT\t01-01-2024\t{}\n"
    content = row.format("other", "Coil", "", ends[2]) * 400
    content += "".join(row.format(f"sp|g40{i}|A", "PF00051", "a, b", ends[i]) for i in (0, 1))
    source = SetSource(write(content))
    assert sets(found := read_sets(source)) == expected
    assert ("no GO terms" in warnings(found.notes)) == (expected != ANNOTATED)
    assert sets(read_annotations(source, ["other", *ANNOTATED[ONE]])) == expected


@pytest.mark.parametrize(
    "content",
    [
        f"P\t{ONE}, {TWO}\nQ\t{ONE}\nR\t\n",
        f"P {ONE} {TWO}\nQ {ONE}\nR\n",
        f"P,{ONE},{TWO}\nQ,{ONE},\n",
        f"P\t{ONE};{TWO}\nQ\t{ONE}\n",
        f"gene\tGO1\tGO2\nP\t{ONE}\t{TWO}\nQ\t{ONE}\tNA\n",
        f"gene\tterms\nP\t{ONE}\t{TWO}\nQ\t{ONE}\n",
        f"P\t{ONE}\tbinding\nP\t{TWO}\ttranslation\nQ\t{ONE}\tbinding\n",
        f"P\t{ONE}\tIDA\nP\t{TWO}\tIEA\nQ\t{ONE}\tIMP\n",
        f"{ONE}\tP\tQ\n{TWO}\tP\n",
        f'{{"P": ["{ONE}", "{TWO}"], "Q": ["{ONE}"]}}',
        f"Entry\tGene ontology (GO)\nP\ta; b [{ONE}]; c [{TWO}]\nQ\ta; b [{ONE}]\nR\t\n",
        f"Entry\tPathway\tGene Ontology IDs\nP\tPATHWAY: x\t{ONE}; {TWO}\nQ\t\t{ONE}\n",
    ],
)
def test_a_gene_and_its_terms(write, content):
    source, expected = SetSource(write(content)), {ONE: {"P", "Q"}, TWO: {"P"}}
    assert sets(read_sets(source)) == sets(read_annotations(source, list("PQR"))) == expected


def test_python_objects():
    named = {f"m{m}": genes for m, genes in enumerate(MODULES)}
    frame = pd.DataFrame([(m, g) for m in named for g in named[m]], columns=["set", "gene"])
    for value in (named, frame, frame.set_index("gene"), frame.groupby("set").agg(list)):
        assert sets(read_sets(SetSource(InMemory("sets", value)))) == named
        assert modules(InMemory("modules", value)) == MODULES


def test_evidence_codes_are_checked(cases, write, capsys):
    gaf = cases / "gaf-one-blank-taxon.gaf"
    assert read_sets(SetSource(gaf, exclude_evidence=["iea"])).matrix.nnz == 13
    for setting in ("evidence", "exclude_evidence"):
        with pytest.raises(InputError, match=f"`{setting}`.*'IAE'.*mean IEA"):
            read_sets(SetSource(gaf, **{setting: ["IDA", "IAE"]}))
    table = write(f"gene\tterm\tevidence\nP\t{ONE}\tguess\nQ\t{ONE}\tIDA\n")
    assert sets(read_sets(SetSource(table, exclude_evidence=["guess"]))) == {ONE: {"Q"}}
    assert capsys.readouterr() == ("", "")


def test_a_long_comment_does_not_cost_a_complex_its_genes(write):
    header = "complex_id\tcomplex_name\tpmid\tcomment_complex\tsubunits_gene_name"
    content = lines('{m}\tC{m}\t\t"' + "a remark, and another\n" * 40 + '"\t{genes}', ";", header)
    assert list(sets(read_sets(SetSource(write(content)))).values()) == MODULES


def test_novel_families_are_not_taken_for_their_seeds(write):
    content = rows("{g}\tseed@{m}\t1.09e-76\t213.0\tNOVF{m}\t-\t0.16\tTrue")
    expected = {f"NOVF{m}": genes for m, genes in enumerate(MODULES, 1)}
    assert sets(read_sets(SetSource(write(content)))) == expected


def test_genemania_nodes_go_by_their_gene_names(write):
    header = "cluster,gene name,log score,name,node type,shared name"
    content = rows("{m},{g},-0.5,H__sapiens__1_-{i},query,H__sapiens__1_-{i}", header)
    assert modules(write(content)) == MODULES
