"""Choose the columns of genes and of sets in a table, and check the choice on its cells."""

import re
from collections.abc import Callable, Iterator, Sequence

from nfcce.errors import InputError
from nfcce.io.gene_sets.pairs import GO_ID, TERM_ID, Purpose, namespace_of
from nfcce.io.tables.cells import Row
from nfcce.io.tables.columns import Column, is_mostly, profile
from nfcce.io.tables.numbers import is_number
from nfcce.io.tables.table import InputTable

MAX_WIDTH = 200
SETS, TERMS = ("complex", "pathway", "gs", "gene set", "set"), ("go", "go term", "term")
FASTA_ID = re.compile(r"(sp|tr|gi|gnl|lcl|ref|jgi)\|")  # One gene, for all its bars.
URL = re.compile(r"\w+://")
# Flags and evidence codes.
NO_SET = re.compile(r"(?i:true|false)|I[A-Z]{2}|H[A-Z]{2}|[TN]AS|EXP|RCA|IC|ND")

Columns = list[Column]


class Chooser:
    """Chooses the column for each role, from the first rows of a table."""

    def __init__(self, table: InputTable, rows: Sequence[Row], purpose: Purpose) -> None:
        self.table, self.purpose = table, purpose
        self.columns = profile(table.header, (row.cells for row in rows), MAX_WIDTH)
        self.filled = [column for column in self.columns if column.values]

    def column(self, at: int) -> Column:
        """Return the column at a position. Past those that are profiled, it has no cells."""
        name = "".join(self.table.header[at : at + 1])
        return self.columns[at] if at < len(self.columns) else Column(at, name, ())

    def genes(self, split: Callable[[str], list[str]], usual: int | None, terms: Columns) -> Column:
        """Choose the column of genes.

        It is the one with most of the network's genes, so that symbols and ids both serve. Failing
        that, it is the format's `usual` one, or the one that the header or the cells point to.
        """
        free = [x for x in self.filled if x not in terms and not x.mostly(URL.match)]
        if len(free) > 2 and self.table.header[:1] == [""] and self.columns[0].all(str.isdecimal):
            free = [x for x in free if x.at]  # Row numbers.
        if not free:
            raise self._error("the table has no genes.")
        others = ("set", "measure", "description")
        named = [x for x in free if x.is_called("gene") and not x.is_called(*others)]
        first = self._likeliest_genes(named, free) if usual is None else self.column(usual)
        if self.purpose.known is None:
            return first

        def matches(column: Column) -> tuple[int, bool]:
            genes = {gene for cell in set(column.values[:1000]) for gene in split(cell)}
            return self.purpose.score(genes), column is first

        # A column of sizes would match Entrez ids by chance.
        sure = named or usual is not None
        likely = [x for x in free if not sure or x in named or not x.all(is_number)]
        return max([first, *likely], key=matches)

    def _likeliest_genes(self, named: Columns, free: Columns) -> Column:
        """Choose the column of genes by names and cells alone, preferring those in `named`."""
        plain = _narrow(
            [x for x in free if not (_has_terms(x) or x.is_fractional)],
            lambda x: not x.all(NO_SET.fullmatch),
            lambda x: not x.is_called("set", "measure"),
        )
        named = [x for x in named if x in plain]
        if lists := list(filter(_has_lists, named or plain)):
            if not named and self.purpose.known is None:
                self._refuse_ambiguous_lists(lists[0], [x for x in plain if x not in lists])
            return lists[0]
        # Genes repeat less than the sets that hold them.
        candidates = named or plain[:2] or free
        least = max(len(x.distinct) for x in candidates) * (0.5 if named else 1)
        return next(x for x in candidates if len(x.distinct) >= least)

    def _refuse_ambiguous_lists(self, lists: Column, others: Columns) -> None:
        """Raise an error if a row may be a set and its genes, or a gene, its set and a list."""
        sizes = tuple(str(len(split_genes(cell))) for cell in lists.cells)
        for other in others[1:]:
            if 1 < len(other.distinct) <= len(sizes) / 2 and other.cells != sizes:
                raise self._error(
                    f"the genes could be the lists in {lists.show()}, or {others[0].show()} with "
                    f"their {self.purpose.sets} in {other.show()}."
                )

    def terms(self, gene: Column, by_name_only: bool) -> Columns:
        """Choose the column of sets, or the several columns that hold a gene's GO terms."""
        free = [x for x in self.filled if x is not gene]
        if found := next(filter(None, self._named_terms(free)), None):
            return found
        if not free:
            raise self._error("the table has no sets, only genes.")
        fit = [] if by_name_only else [x for x in free if self._could_be_sets(x, gene)]
        if not fit:
            shown = "; ".join(x.show() for x in free[:4])
            raise self._error(
                f"with genes from {gene}, no column looks like {self.purpose.name}, whose labels "
                f"each stand for several genes. There is {shown}."
            )
        fit = _narrow(
            fit,
            _has_terms,
            lambda x: len(x.distinct) == len(x.cells),
            lambda x: len(x.distinct) > 1,
        )
        (term,) = self._unambiguous(fit)
        self._refuse_edges(gene, term)
        return [term]

    def _named_terms(self, free: Columns) -> Iterator[Columns]:
        """Yield the columns that their names or GO ids mark as sets, the surest choice first."""

        def called(kinds: tuple[str, ...]) -> Columns:
            names = [f"{kind} {end}" for end in ("id", "accession", "", "name") for kind in kinds]
            return self._find(names, free)[:1]

        def modules() -> Iterator[Columns]:
            # From the surest name to the weakest. In Gephi a label is a node's name.
            for meaning in ("module_id", "module", "group", "label"):
                named = [x for x in free if x.is_called(meaning) and not x.is_called("measure")]
                yield self._unambiguous([x for x in named if not x.is_fractional])

        if self.purpose.partition:
            yield from modules()
        yield called(SETS)  # A table of complexes may list their GO terms too.
        go = [x for x in free if x.mostly(GO_ID.search)]
        if not any(namespace_of(x.name) for x in go):
            yield [x for x in called(TERMS) if x in go]
        yield go
        yield called(TERMS)
        yield from modules()

    def _could_be_sets(self, column: Column, gene: Column) -> bool:
        """Tell whether a column may hold sets: repeated labels, term ids, or names of lists."""
        wide = len(self.filled) > 2
        if column.is_called("measure") or column.is_fractional:
            return False
        if wide and column.all(NO_SET.fullmatch):
            return False
        few = column.distinct_share <= 0.9 or (not wide and len(column.distinct) <= 5)
        return few or _has_terms(column) or _has_lists(gene)

    def _unambiguous(self, candidates: Columns) -> Columns:
        """Keep the first candidate, and raise an error if another groups the rows differently.

        The ids of sets and their names group the rows alike.
        """
        for other in candidates[1:]:
            first = candidates[0]
            pairs = set(zip(first.cells, other.cells, strict=True))
            if min(len(set(first.cells)), len(set(other.cells))) < 0.9 * len(pairs):
                sets = self.purpose.sets
                raise self._error(f"the {sets} could be {first.show()} or {other.show()}.")
        return candidates[:1]

    def _refuse_edges(self, gene: Column, term: Column) -> None:
        """Raise an error if both columns hold genes, as in an edge list.

        A few sets may be named for a gene, as regulons and clusters of sequences are.
        """
        genes, names = gene.distinct, term.distinct
        repeats = len(gene.values) > 1.1 * len(genes)
        many = 2 * len(names) > len(genes) or (self.purpose.partition and repeats)
        alike = is_mostly(lambda name: name in genes or self.purpose.knows(name), names)
        if many and alike and (repeats or not term.all(is_number)):
            raise self._error(
                f"this looks like a network, not {self.purpose.name}: {gene.show()} and "
                f"{term.show()} both hold genes. Give it as a layer, unless one of them names sets."
            )

    def name(self, gene: Column, term: Column) -> Column | None:
        """Choose the column of the sets' names, which must not vary within a set."""
        names = [f"{kind} name" for kind in SETS + TERMS]
        free = [x for x in self.filled if x not in (gene, term)] if term.values else []
        for column in self._find([*names, "name", "description", "go term", "term"], free):
            pairs = set(filter(all, zip(term.cells, column.cells, strict=True)))
            several = any(cell.count("GO:") > 1 for cell, _ in pairs)
            if not several and len(pairs) <= 1.1 * len(set(term.cells)):
                return column
        return None

    def _find(self, names: list[str], among: Columns) -> Columns:
        """Return the columns that have these names, in the order of the names."""
        return [x for at in map(self.table.find, names) for x in among if x.at == at]

    def _error(self, cause: str) -> InputError:
        return InputError(f"{cause} {self.purpose.hint}", self.table.path)


def split_genes(cell: str) -> list[str]:
    parts = re.split("[|;]" if "|" in cell or ";" in cell else r"[,/\s]", cell)
    return [gene for part in parts if (gene := part.strip(" []{}'"))]


def lists_genes(gene: Column, term: Column) -> bool:
    """Tell whether each cell of genes lists a whole set, and so is to be split.

    Otherwise it stays whole, since a gene may be called ARG5,6 or sp|P1|A.
    """
    return _has_lists(gene) and (term.distinct_share > 0.5 or gene.is_called("members"))


def _narrow(columns: Columns, *preferences: Callable[[Column], object]) -> Columns:
    """Keep the columns that meet each preference in turn, unless none does."""
    for preference in preferences:
        columns = list(filter(preference, columns)) or columns
    return columns


def _has_terms(column: Column) -> bool:
    return column.mostly(TERM_ID.search)


def _has_lists(column: Column) -> bool:
    cells = column.values[:300]
    return 4 * sum(map(_is_list, cells)) >= len(cells) > 0


def _is_list(cell: str) -> bool:
    """Tell whether a cell holds several ids, and not a phrase such as 'Cluster 1'."""
    is_phrase = re.search(r"\b[A-Z]?[a-z]+ | [a-z]{3,}\b", re.sub(r"[,;|] ", ",", cell))
    return len(split_genes(cell)) > 1 and not (is_phrase or FASTA_ID.match(cell))
