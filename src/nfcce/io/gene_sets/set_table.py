"""Read a table with a column of genes and one of sets. A cell may list several of either."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import chain
from operator import itemgetter

from nfcce.errors import option
from nfcce.io.gene_sets.known_tables import KnownTable, identify_table
from nfcce.io.gene_sets.pairs import Pair, Purpose, namespace_of, split_terms
from nfcce.io.gene_sets.set_columns import Columns, split_genes
from nfcce.io.gene_sets.set_lines import warn_if_too_short
from nfcce.io.sources import SetSource
from nfcce.io.tables.cells import MISSING, Row
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.kinds import refuse_other_kinds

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
CACHE_SIZE = 2**12  # Distinct cells.
DESCRIBED_ROLES = {"symbols": "symbols", "name": "the sets' names", "taxon": "organisms"}
# As CORUM names them.
TAXA = {"Human": "9606", "Mouse": "10090", "Rat": "10116", "Bovine": "9913", "Pig": "9823"}
TAXA |= {"Rabbit": "9986", "Dog": "9615", "Hamster": "10029", "Mammalia": "40674"}


def recognises(file: InputFile) -> bool:
    return True


def read(file: InputFile, source: SetSource, purpose: Purpose) -> Iterator[Pair]:
    """Choose the columns from the first rows, and yield the pairs of all the rows."""
    refuse_other_kinds(file, purpose.name)
    known, table = identify_table(file) or KnownTable(), file.table
    if table.width < 2:
        raise file.error(
            f"{purpose.name} need a column of genes and a column of {purpose.sets}, and this "
            f"has one column. If there are more, set {option('delimiter')}."
        )
    rows = table.rows(comments="membership" not in known.roles)
    if sample := _take_sample(rows):
        reader = _Reader(file, known, Columns(table, sample, purpose), source)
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
        self, file: InputFile, known: KnownTable, columns: Columns, source: SetSource
    ) -> None:
        table, purpose = columns.table, columns.purpose
        self.file, self.known, self.columns, self.purpose = file, known, columns, purpose
        given = {
            key: table.position(column, purpose.setting(f"{key}_column"))
            for key in ("gene", "term", "name")
            if (column := getattr(source, f"{key}_column")) is not None
        }
        if known.from_nfcce and given.get("term") not in (None, table.find("module")):
            self.known = known = replace(KnownTable(), roles={"gene": known.roles["gene"]})
        optional = {} if purpose.partition else OPTIONAL_COLUMNS
        found = {role: table.find(*names) for role, names in optional.items()} | dict(known.roles)
        self.column_of = column_of = {role: at for role, at in found.items() if at is not None}
        if "namespace" not in column_of:
            file.reject_option("string_clusters", "this is not a table of STRING's terms", [False])
        if "taxon" not in column_of and table.find(*OPTIONAL_COLUMNS["taxon"]) is not None:
            file.reject_option("taxon", "the organisms in a table of modules are not read")
        self.terms = [given.pop("term")] if "term" in given else self._known_terms()

        self.lists = purpose.known is not None  # Splitting an unknown gene does no harm.
        usual = column_of.get("gene")
        if "gene" not in given:
            given["gene"] = columns.genes(self._genes, usual, self.terms)
        gene = given["gene"]
        if gene == column_of.get("symbols") and usual is not None:
            given["gene"] = usual
        elif gene != usual:
            column_of.pop("symbols", None)
        column_of |= given
        self.terms = self.terms or columns.terms(gene, by_name_only=bool(known.roles))
        if gene in self.terms:
            raise file.error(f"{table.describe(gene)} cannot play both parts. {purpose.hint}")
        if known == KnownTable():
            self.lists = self.lists or columns.lists_genes(gene, self.terms[0])
            if not purpose.partition and (name := columns.name(gene, self.terms[0])) is not None:
                column_of.setdefault("name", name)

        parts = {"genes": [column_of["gene"]], purpose.sets: self.terms}
        parts |= {
            part: [column_of[key]] for key, part in DESCRIBED_ROLES.items() if key in column_of
        }
        description = ", ".join(
            f"{part} from {' + '.join(map(table.describe, i))}" for part, i in parts.items()
        )
        file.read_as(f"{known.label}: {description}")
        if known == KnownTable():
            warn_if_too_short(file, source, purpose, f"a table, with {description}")

    def _known_terms(self) -> list[int]:
        """Return the first of the signature's choices of term columns that holds anything."""
        table = self.columns.table

        def locate(column: str | int) -> int | None:
            # A position may lie past the table's width: InterProScan omits empty last cells.
            return column - 1 if isinstance(column, int) else table.find(*column.split("|"))

        for choice in self.known.sets:
            wanted = choice["term"] if isinstance(choice["term"], list) else [choice["term"]]
            if terms := [
                i for i in map(locate, wanted) if i is not None and i in self.columns.values
            ]:
                if "name" in choice and (name := locate(choice["name"])) is not None:
                    self.column_of["name"] = name
                if "instead" in choice:
                    self.file.notes.warn(
                        f"{self.file.path} has no GO terms in its first "
                        f"{len(self.columns.cells[0]):,} rows, so its {choice['instead']} are used."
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
        return self._split(cell, "term")

    def _sets(self, name: str, *cells: str) -> tuple[list[tuple[str, str, str]], bool]:
        """Return the term, name and namespace of each set in a row, and whether a label is 0."""
        labels = [
            (self._as_go_id(x, i), i)
            for i, cell in zip(self.terms, cells, strict=True)
            for x in self._labels(cell)
        ]
        sets = [
            (term, own if name in ("", "-") else name, namespace_of(self.columns.names.get(i, "")))
            for label, i in labels
            if label.lower() not in UNASSIGNED and label.lower() not in self.known.unassigned
            for term, own in split_terms(label)
        ]
        return sets, any(label == "0" for label, _ in labels)

    def _as_go_id(self, label: str, at: int) -> str:
        """Restore a GO id that PANNZER wrote as digits, even if a spreadsheet dropped its zeros."""
        bare = self.columns.names.get(at) in ("goid", "go id") and re.fullmatch("[0-9]{1,7}", label)
        return f"GO:{label:0>7}" if bare else label

    def _members(self, cell: str, unnamed: set[str]) -> tuple[list[str], int]:
        """Return the genes in a cell, and the number of members that are not genes."""
        genes = ["" if gene in unnamed else gene for gene in self._genes(cell)] or [""]
        if not self.known.not_genes:
            return genes, 0
        others = set(filter(re.compile(self.known.not_genes).match, genes))
        return [gene for gene in genes if gene not in others], len(others)

    def pairs(self, rows: Iterable[Row]) -> Iterator[Pair]:
        """Yield the genes and sets of each row, and note what was skipped."""
        table, known = self.columns.table, self.known
        unnamed = self.columns.missing_names(self.column_of["gene"], known.from_nfcce)
        # A long table has the same cells over and over.
        cached = lru_cache(CACHE_SIZE)
        sets_in, symbols_in = cached(self._sets), cached(_symbols)
        members_in = cached(lambda cell: self._members(cell, unnamed))
        # A role that has no column is read from an empty cell at the end.
        parts = itemgetter(*(self.column_of.get(part, -1) for part in ROLES))
        labels = itemgetter(self.column_of.get("name", -1), *self.terms)
        blank = [""] * (max(*self.column_of.values(), *self.terms) + 1)
        zeros = not_genes = without_set = 0
        for line, cells in rows:
            if cells[0] == known.until != "":
                break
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
            taxon = TAXA.get(taxon.title(), taxon)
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


def _symbols(cell: str) -> list[tuple[str, str]]:
    """Split a UniProt cell such as 'H4C1 H4/A; H4C2' into each gene's symbol and synonyms."""
    genes = filter(None, map(str.split, cell.split(";")))
    return [(symbol, "|".join(synonyms)) for symbol, *synonyms in genes] or [("", "")]
