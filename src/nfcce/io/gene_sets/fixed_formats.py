"""Read the formats of gene sets that leave no column to guess.

They are GAF, gene2go, JSON, Clust&See's clusters, a matrix of members, and a MATLAB file's matrix.
"""

import re
from collections.abc import Iterator, Sequence

from nfcce.io.gene_sets.pairs import (
    BARE,
    BARE_UNQUOTED,
    GO_ID,
    TERM_ID,
    UNQUOTED,
    Pair,
    Purpose,
    term_and_name,
)
from nfcce.io.sources import SetSource
from nfcce.io.tables import matlab
from nfcce.io.tables.cells import Row
from nfcce.io.tables.clues import MAX_TITLE_ROWS, data_lines, has_known_name
from nfcce.io.tables.input_file import InputFile

TERM, ASPECT, SYNONYMS, TAXON = 4, 8, 10, 12  # A GAF's columns, from 0.
IS_TERM = re.compile(r"\w+:\w+").fullmatch
GENE_KEYS = ("genes", "geneSymbols", "members")  # In JSON.
CLUSTER_OPENING = re.compile(r'[\s">]*ClusterID: ?([^|\s]+)\|')
REPRESSED = {"-1", "-1.0"}  # A regulon has the genes that its regulator turns down, too.
MEMBER = {"1", "1.0", "TRUE", "True", "true"} | REPRESSED
MARKS = MEMBER | {"0", "0.0", "FALSE", "False", "false", "", "NA"}


def is_gaf(file: InputFile) -> bool:
    if re.search(r"(?m)^\W*gaf-version", file.head[:20_000]):
        return True
    rows = [x.cells for x in file.table_with(BARE_UNQUOTED).top[:20] if len(x.cells) > TAXON]
    return any(cells[TERM].startswith("GO:") and cells[ASPECT] in "PFC" for cells in rows)


def read_gaf(file: InputFile, source: SetSource, purpose: Purpose) -> Iterator[Pair]:
    file.read_as("a GAF: genes by id, symbol or synonym, and GO terms")
    return gaf_pairs(file)


def gaf_pairs(file: InputFile) -> Iterator[Pair]:
    """Yield the gene and term of each row of a GAF 1.0 to 2.2, skipping malformed rows."""
    table = file.table_with(BARE_UNQUOTED)
    for line, cells in table.rows():
        if len(cells) <= TAXON:
            table.skip(line, f"a GAF row has 15 to 17 columns, and this has {len(cells)}")
        elif not (cells[1] and IS_TERM(cells[TERM])):
            table.skip(line, "a GAF row needs a gene in column 2 and a term in column 5")
        else:
            database, gene, symbol, qualifier, term, _, evidence, _, aspect = cells[:9]
            # A second taxon is the other organism of an interaction.
            taxon = cells[TAXON].partition("|")[0].rpartition(":")[2]
            synonyms = f"{cells[SYNONYMS]}|{database}:{gene}"
            yield Pair(gene, term, "", evidence, aspect, taxon, qualifier, symbol, synonyms)


def is_gene2go(file: InputFile) -> bool:
    return any(_is_gene2go_row(row.cells) for row in file.table_with(UNQUOTED).top[:20])


def _is_gene2go_row(cells: list[str]) -> bool:
    numbered = len(cells) == 8 and cells[0].isdigit() and cells[1].isdigit()
    return numbered and bool(GO_ID.fullmatch(cells[2]))


def read_gene2go(file: InputFile, source: SetSource, purpose: Purpose) -> Iterator[Pair]:
    """Yield each row's gene and term with their details, skipping malformed rows."""
    table = file.table_with(UNQUOTED)
    file.read_as("NCBI's gene2go: Entrez ids and GO terms")
    for line, cells in table.rows():
        if _is_gene2go_row(cells):
            taxon, gene, term, evidence, qualifier, name, _, category = cells
            yield Pair(gene, term, name, evidence, category, taxon, qualifier)
        else:
            table.skip(line, "a gene2go row has a taxon, a gene, a term and 5 more cells")


def read_json(file: InputFile, source: SetSource, purpose: Purpose) -> Iterator[Pair]:
    """Read sets with their genes, or MSigDB's JSON. Keys that look more like genes are genes."""
    content = file.json()
    shape = 'an object with a list of genes for each set, such as {"ribosome": ["RPL3", "RPL5"]}'
    if not isinstance(content, tuple):
        raise file.error(f"the JSON must be {shape}.")
    pairs = []
    for key, value in content:
        details = dict(value) if isinstance(value, tuple) else {"genes": value}
        members = next((details[name] for name in GENE_KEYS if name in details), None)
        if not isinstance(members, list) or not all(isinstance(gene, str) for gene in members):
            raise file.error(f"'{key[:40]}' has no list of genes. The JSON must be {shape}.")
        name = details.get("name")
        if purpose.keeps_empty and not members:
            yield Pair("", key.strip())
        pairs += [
            (key.strip(), gene.strip(), name if isinstance(name, str) else "") for gene in members
        ]

    def like_a_gene(name: str) -> int:
        return purpose.knows(name) - bool(TERM_ID.fullmatch(name))

    by_gene = sum(like_a_gene(key) - like_a_gene(member) for key, member, _ in pairs) > 0
    how = "genes, each with its sets" if by_gene else "sets, each with its genes"
    file.read_as(f"JSON: {how}")
    for key, member, name in pairs:
        gene, label = (key, member) if by_gene else (member, key)
        term, labelled = term_and_name(label)
        yield Pair(gene, term, labelled or ("" if by_gene else name))


def is_clustnsee(file: InputFile) -> bool:
    return any(map(CLUSTER_OPENING.match, data_lines(file.head)[:3]))


def read_clustnsee(file: InputFile, source: SetSource, purpose: Purpose) -> Iterator[Pair]:
    """Yield each gene with the cluster that was last opened."""
    file.read_as("MolTi's or Clust&See's clusters: the genes below each ClusterID")
    cluster = ""
    for number, line in file.lines():
        gene = line.partition("\t")[0].strip('"')
        if opening := CLUSTER_OPENING.match(line):
            cluster = opening[1]
        elif gene and not gene.startswith("#"):
            if not cluster or "ClusterID" in gene:
                raise file.error("a cluster must open with a line like ClusterID:1||.", number)
            yield Pair(gene, cluster)


def is_matrix(file: InputFile) -> bool:
    """Tell whether the rows have distinct names, and then only marks such as 0 and 1."""
    if getattr(file.source, "gene_column", None) or getattr(file.source, "term_column", None):
        return False
    header, *body = _from_header(file.table_with(BARE).top)
    names = [row.cells[0] for row in body]
    # Columns called module and membership may happen to hold nothing but 0 and 1.
    roles = any(len(x) > 3 and x.isalpha() and has_known_name([x]) for x in header.cells[1:4])
    return (
        len(set(names)) == len(names) > 1
        and max(len(row.cells) for row in body) > 2
        and all(MARKS.issuperset(row.cells[1:]) for row in body)
        and not (roles or MARKS.issuperset(header.cells[1:]))
    )


def _from_header(rows: list[Row]) -> list[Row]:
    """Drop the title lines above the header."""
    titles = next((at for at, row in enumerate(rows[:MAX_TITLE_ROWS]) if len(row.cells) > 1), 0)
    return rows[titles:]


def read_matrix(file: InputFile, source: SetSource, purpose: Purpose) -> Iterator[Pair]:
    """Yield a pair for each member, taking the side that looks more like genes for the genes."""
    table = file.table_with(BARE)
    header, *body = _from_header(table.top)
    columns = header.cells if table.is_short_header(header, body) else header.cells[1:]
    rows, members, repressed = list[str](), list[tuple[str, str]](), 0
    for line, (name, *marks) in table.rows():
        if line <= header.line:
            continue
        if len(marks) > len(columns) or not MARKS.issuperset(marks):
            table.skip(line, f"a row needs a name and then 0 or 1 for {len(columns):,} columns")
            continue
        rows.append(name)
        members += ((name, x) for x, mark in zip(columns, marks, strict=False) if mark in MEMBER)
        repressed += sum(map(marks.count, REPRESSED))

    in_rows = _evidence_of_genes(rows, purpose) >= _evidence_of_genes(columns, purpose)
    sides = ("rows", "columns") if in_rows else ("columns", "rows")
    file.read_as(f"a membership matrix: genes in {sides[0]}, {purpose.sets} in {sides[1]}")
    file.count("entries of -1 taken for members", repressed)
    for row, column in members:
        gene, label = (row, column) if in_rows else (column, row)
        yield Pair(gene, *term_and_name(label))


def _evidence_of_genes(names: Sequence[str], purpose: Purpose) -> tuple[int, int, int]:
    """Return a sort key for how much the names on one side look like genes.

    Regulons go by their regulators' names, so both sides may have known genes.
    """
    return sum(map(purpose.knows, names)), -sum(bool(TERM_ID.match(x)) for x in names), len(names)


def read_matlab(file: InputFile, source: SetSource, purpose: Purpose) -> Iterator[Pair]:
    """Yield a gene and a term for each positive entry of a Mostafavi-Morris file's matrix."""
    variables = matlab.load(file, "GO", "networks")
    if len(variables["GO"]) != 1:
        raise file.error("there is no struct `GO`. Give the annotations in a file of their own.")
    (struct,) = variables["GO"]
    matrix = matlab.matrix(struct, "`GO`", file)
    genes = matlab.genes(variables, matrix.shape[0], file)
    labels = matlab.labels(struct.get("collabels"))
    if len(labels) == matrix.shape[1]:
        terms = [f"GO:{label:0>7}" if label.isdecimal() else label for label in labels]
    else:
        terms = [""] * matrix.shape[1]
    terms = matlab.distinct(terms, "column", file)

    file.read_as("a Mostafavi-Morris file: the matrix `GO`")
    annotated = matrix.data > 0  # -1 means "no".
    rows, columns = matrix.row[annotated].tolist(), matrix.col[annotated].tolist()
    yield from (Pair(genes[row], terms[at]) for row, at in zip(rows, columns, strict=True))
