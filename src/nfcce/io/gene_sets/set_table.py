"""Read a table with a column of genes and one of sets. A cell may list several of either."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain
from operator import itemgetter

from nfcce.errors import option
from nfcce.io.gene_sets.known_tables import KnownTable, guessed_table, identify_table
from nfcce.io.gene_sets.pairs import Pair, Purpose, namespace_of, split_terms
from nfcce.io.gene_sets.set_columns import Chooser, lists_genes, split_genes
from nfcce.io.gene_sets.set_lines import warn_if_too_short
from nfcce.io.sources import SetSource
from nfcce.io.tables.cells import Row
from nfcce.io.tables.columns import Column, name_key
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.kinds import refuse_other_kinds
from nfcce.io.tables.numbers import MISSING

SAMPLE_ROWS, SAMPLE_SIZE = 20_000, 2**22  # Enough that a sorted or sparse column shows its kind.
# WGCNA's grey and CEMiTool's Not.Correlated hold the leftovers.
UNASSIGNED = MISSING | {"-1", "unassigned", "unclustered", "noise", "grey", "not.correlated"}
OPTIONAL_COLUMNS = {
    "evidence": ("evidence", "evidence code", "go term evidence code"),
    "namespace": ("namespace", "go domain", "aspect", "ontology", "category"),
    "taxon": ("tax id", "taxon", "taxon id"),
    "qualifier": ("qualifier",),
}
ROLES = ("gene", "symbols", *OPTIONAL_COLUMNS, "membership")
CYTOSCAPE_LIST = re.compile(r"\[?(Cluster )?\d+((\|| |, )(Cluster )?\d+)*\]?")
QUOTED = r"'[^']*'|\"[^\"]*\""
LITERAL_LIST = re.compile(rf"(?:c\(|[\[{{(])((?:(?:{QUOTED}),? ?)*+)[\]}})]")  # Python's or R's.
CACHE_SIZE = 2**12  # Distinct cells.
DESCRIBED_ROLES = {"symbols": "symbols", "name": "the sets' names", "taxon": "organisms"}
# As CORUM and Reactome name them.
TAXA = {"human": 9606, "mouse": 10090, "rat": 10116, "bovine": 9913, "pig": 9823, "rabbit": 9986}
TAXA |= {"dog": 9615, "hamster": 10029, "mammalia": 40674, "homo sapiens": 9606}
TAXA |= {"mus musculus": 10090, "rattus norvegicus": 10116, "bos taurus": 9913, "sus scrofa": 9823}
TAXA |= {"canis familiaris": 9615, "gallus gallus": 9031, "xenopus tropicalis": 8364}
TAXA |= {"danio rerio": 7955, "drosophila melanogaster": 7227, "caenorhabditis elegans": 6239}
TAXA |= {"saccharomyces cerevisiae": 4932, "schizosaccharomyces pombe": 4896}
TAXA |= {"dictyostelium discoideum": 44689, "plasmodium falciparum": 5833}
TAXA |= {"mycobacterium tuberculosis": 1773}


def read_table(file: InputFile, source: SetSource, purpose: Purpose) -> Iterator[Pair]:
    """Choose the columns from the first rows, and yield the pairs of all the rows."""
    refuse_other_kinds(file, purpose.name)
    known = identify_table(file) or KnownTable(guessed_table(file))
    if known.table.width < 2:
        raise file.error(
            f"{purpose.name} need a column of genes and a column of {purpose.sets}, and this "
            f"has one column. If there are more, set {option('delimiter')}."
        )
    rows = known.table.rows()
    if sample := _take_sample(rows):
        reader = _Reader(file, known, Chooser(known.table, sample, purpose), source)
        yield from reader.pairs(chain(sample, rows))


def _take_sample(rows: Iterator[Row]) -> list[Row]:
    sample, size = [], 0
    for row in rows:
        sample.append(row)
        size += sum(map(len, row.cells)) + 4 * len(row.cells)
        if len(sample) == SAMPLE_ROWS or size > SAMPLE_SIZE:
            break
    return sample


class _Reader:
    """Reads a table's rows, with columns from the user, or else the signature, or else a guess."""

    def __init__(
        self, file: InputFile, known: KnownTable, chooser: Chooser, source: SetSource
    ) -> None:
        table, purpose = known.table, chooser.purpose
        given = {
            key: table.position(column, purpose.setting(f"{key}_column"))
            for key in ("gene", "term", "name")
            if (column := getattr(source, f"{key}_column")) is not None
        }
        if known.from_nfcce and given.get("term") not in (None, table.find("module")):
            known = KnownTable(table, roles={"gene": known.roles["gene"]})
        self.file, self.table, self.purpose = file, table, purpose
        self.known, self.chooser = known, chooser
        optional = {} if purpose.partition else OPTIONAL_COLUMNS
        found = {role: table.find(*names) for role, names in optional.items()} | dict(known.roles)
        self.column_of = column_of = {role: at for role, at in found.items() if at is not None}
        if "namespace" not in column_of:
            file.reject_option("string_clusters", "this is not a table of STRING's terms", [False])
        if "taxon" not in column_of and table.find(*OPTIONAL_COLUMNS["taxon"]) is not None:
            file.reject_option("taxon", "the organisms in a table of modules are not read")
        self.terms = [chooser.column(given.pop("term"))] if "term" in given else self._known_terms()

        self.lists = purpose.known is not None  # Splitting an unknown gene does no harm.
        usual = column_of.get("gene")
        if "gene" not in given:
            given["gene"] = chooser.genes(self._genes, usual, self.terms).at
        gene = chooser.column(given["gene"])
        if gene.at == column_of.get("symbols") and usual is not None:
            given["gene"] = usual
        elif gene.at != usual:
            column_of.pop("symbols", None)
        column_of |= given
        self.terms = self.terms or chooser.terms(gene, by_name_only=bool(known.roles))
        if gene in self.terms:
            raise file.error(f"{gene} cannot play both parts. {purpose.hint}")
        if guessed := known == KnownTable(table):
            self.lists = self.lists or lists_genes(gene, self.terms[0])
            if not purpose.partition and (name := chooser.name(gene, self.terms[0])):
                column_of.setdefault("name", name.at)

        parts = [f"genes from {table.describe(column_of['gene'])}"]
        parts += [f"{purpose.sets} from {' + '.join(map(str, self.terms))}"]
        described = (role for role in DESCRIBED_ROLES if role in column_of)
        parts += [f"{DESCRIBED_ROLES[x]} from {table.describe(column_of[x])}" for x in described]
        file.read_as(f"{known.label}: {', '.join(parts)}")
        if guessed:
            warn_if_too_short(file, source, purpose, f"a table, with {', '.join(parts)}")

    def _known_terms(self) -> list[Column]:
        """Return the first of the signature's choices of term columns that holds anything."""

        def locate(column: str | int) -> int | None:
            # A position may lie past the table's width: InterProScan omits empty last cells.
            return column - 1 if isinstance(column, int) else self.table.find(*column.split("|"))

        filled = {column.at: column for column in self.chooser.filled}
        for choice in self.known.sets:
            wanted = choice["term"] if isinstance(choice["term"], list) else [choice["term"]]
            if terms := [filled[at] for at in map(locate, wanted) if at in filled]:
                if "name" in choice and (name := locate(choice["name"])) is not None:
                    self.column_of["name"] = name
                if "instead" in choice:
                    self.file.notes.warn(
                        f"{self.file.path} has no GO terms in its first "
                        f"{len(terms[0].cells):,} rows, so its {choice['instead']} are used."
                    )
                return terms
        return []

    def _split(self, cell: str, part: str) -> list[str]:
        """Trim and split a cell of genes or of terms, as the signature says."""
        if trim := self.known.trim.get(part):
            cell = re.sub(trim, "", cell)
        if separator := self.known.separator.get(part):
            return [piece for x in re.split(separator, cell) if (piece := x.strip())]
        return [cell]

    def _genes(self, cell: str) -> list[str]:
        if self.purpose.knows(cell):  # Yeast has a gene called ARG5,6.
            return [cell]
        guessed = self.lists and "gene" not in self.known.separator
        return split_genes(cell) if guessed else self._split(cell, "gene")

    def _labels(self, cell: str) -> list[str]:
        """Split a cell into the labels of its sets."""
        if re.fullmatch(r"-?\d+[.,]0", cell):  # pandas writes 2.0 if any value is missing.
            return [cell[:-2]]
        if CYTOSCAPE_LIST.fullmatch(cell):
            return re.findall(r"(?:Cluster )?\d+", cell)
        if listed := LITERAL_LIST.fullmatch(cell):
            return [item[1:-1] for item in re.findall(QUOTED, listed[1])]
        return self._split(cell, "term")

    def _sets(self, name: str, *cells: str) -> tuple[list[tuple[str, str, str]], bool]:
        """Return the term, name and namespace of each set in a row, and whether a label is 0."""
        labels = [
            (_as_go_id(x, column), column)
            for column, cell in zip(self.terms, cells, strict=True)
            for x in self._labels(cell)
        ]
        sets = [
            (term, own if name in ("", "-") else name, namespace_of(column.name))
            for label, column in labels
            if label.lower() not in UNASSIGNED and label.lower() not in self.known.unassigned
            for term, own in split_terms(label)
        ]
        return sets, any(label == "0" for label, _ in labels)

    def _members(self, cell: str, unnamed: set[str]) -> tuple[list[str], int]:
        """Return the genes in a cell, and the number of members that are not genes."""
        genes = ["" if gene in unnamed else gene for gene in self._genes(cell)] or [""]
        if not self.known.not_genes:
            return genes, 0
        others = set(filter(re.compile(self.known.not_genes).match, genes))
        return [gene for gene in genes if gene not in others], len(others)

    def _missing_names(self) -> set[str]:
        """Return the cells that stand for a missing gene name.

        NA and nan are genes too, so they count only if they repeat or the row has other ids.
        """
        cells = self.chooser.column(self.column_of["gene"]).cells
        missing = Counter(cell for cell in cells if cell.lower() in MISSING)
        wide = len(self.chooser.filled) > 2 and not self.known.from_nfcce
        marks = (cell for cell, number in missing.items() if number > 1 or (wide and cell != "nan"))
        return {cell for cell in marks if not self.purpose.knows(cell)}

    def pairs(self, rows: Iterable[Row]) -> Iterator[Pair]:
        """Yield the genes and sets of each row, and note what was skipped."""
        table, known, unnamed = self.table, self.known, self._missing_names()
        terms = [column.at for column in self.terms]
        # A long table has the same cells over and over.
        cached = lru_cache(CACHE_SIZE)
        sets_in, symbols_in = cached(self._sets), cached(_symbols)
        members_in = cached(lambda cell: self._members(cell, unnamed))
        # A role that has no column is read from an empty cell at the end.
        parts = itemgetter(*(self.column_of.get(part, -1) for part in ROLES))
        labels = itemgetter(self.column_of.get("name", -1), *terms)
        blank = [""] * (max(*self.column_of.values(), *terms) + 1)
        zeros = not_genes = without_set = 0
        for line, cells in rows:
            if len(cells) > table.width and table.delimiter != "\t":
                problem = f"the row has {len(cells)} cells, and the table {table.width} columns"
                table.skip(line, problem)
                continue
            cells += blank
            members, symbols, evidence, namespace, taxon, qualifier, membership = parts(cells)
            (sets, zero), (genes, others) = sets_in(*labels(cells)), members_in(members)
            zeros += zero
            not_genes += others
            without_set += not sets
            strength = self._membership(membership, line) if known.from_nfcce and sets else None
            taxon = taxon and str(TAXA.get(taxon.lower(), taxon))
            for symbol, synonyms in symbols_in(symbols):
                for term, name, branch in sets or [("", "", "")]:
                    rest = (namespace or branch, taxon, qualifier, symbol, synonyms, strength)
                    yield Pair(genes, term, name, evidence, *rest)
        self.file.count("members that are not genes skipped", not_genes)
        self.file.count("rows with no set", 0 if self.purpose.partition else without_set)
        self._warn_of_label_zero(zeros)

    def _membership(self, cell: str, line: int) -> float:
        try:
            if 0 <= (membership := float(cell.replace(",", ".") or 1)) <= 1:
                return membership
        except ValueError:
            pass
        cause = f"the membership '{cell[:40]}' must be a number from 0 to 1."
        raise self.file.error(cause, line)

    def _warn_of_label_zero(self, genes: int) -> None:
        """Say whether the label 0 was read as a module or as none, where that is in doubt."""
        if self.known.from_nfcce and "membership" not in self.column_of:
            how = (
                "means none, as in nfcce's own tables. If it is a module, call the column `cluster`"
            )
        elif self.purpose.partition and "0" not in self.known.unassigned:
            how = "is read as a module, since many tools count from 0. If it means none, write -1"
        else:
            return
        if genes:
            self.file.warn(f"the label 0 ({genes:,} genes) {how}.")


def _as_go_id(label: str, column: Column) -> str:
    """Restore a GO id that PANNZER wrote as digits, even if a spreadsheet dropped its zeros."""
    bare = name_key(column.name) == "goid" and re.fullmatch("[0-9]{1,7}", label)
    return f"GO:{label:0>7}" if bare else label


def _symbols(cell: str) -> list[tuple[str, str]]:
    """Split a UniProt cell such as 'H4C1 H4/A; H4C2' into each gene's symbol and synonyms."""
    genes = filter(None, map(str.split, cell.split(";")))
    return [(symbol, "|".join(synonyms)) for symbol, *synonyms in genes] or [("", "")]
