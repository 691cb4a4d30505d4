"""Guess which columns of a table hold the genes and the sets, and check the guess on its cells."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import zip_longest

from nfcce.data.gene_ids import examples
from nfcce.errors import InputError
from nfcce.io.gene_sets.pairs import GO_ID, TERM_ID, Purpose, namespace_of
from nfcce.io.tables.cells import MISSING, Row, is_number
from nfcce.io.tables.sniff import is_mostly, spaced_words
from nfcce.io.tables.table import InputTable

MAX_WIDTH = 200
MAX_INSPECTED = 1000  # Cells.
FRACTION = re.compile(r"[-+]?(\d*[.,]\d+|\d+(?=e[-+]))(e[-+]?\d+)?", re.IGNORECASE)

_MODULE = r"(module|cluster|community|partition|complex)s?"
# From the surest sign of a column of modules to the weakest. In Gephi a label is a node's name.
MODULE_NAMES = (
    rf"^{_MODULE}( (id|number|no|name|label)s?)?$",
    rf"\b({_MODULE}|modularity class|leiden|louvain)\b",
    r"\b(group|colou?r)s?\b",
    r"\b(label|membership)s?\b",
)
SETS, TERMS = ("complex", "pathway", "gs", "gene set", "set"), ("go", "go term", "term")
GENE_NAME = r"\b(gene|protein|symbol|orf|subunit|member|entrez|uniprot|locus|node|name)s?\b"
SET_NAME = rf"\b({_MODULE}|group|{'|'.join(SETS + TERMS)})\b(?!.*\b(gene|member|subunit)s\b)"
MEASURE_NAME = r"\b(size|count|ratio|score|degree|rank|length|start|end|method|status|selected)\b"
SECONDARY_NAME = r"\b(synonyms?|syn|alias|aliases|description|type|biotype)\b"
FASTA_ID = re.compile(r"(sp|tr|gi|gnl|lcl|ref|jgi)\|")  # One gene, for all its bars.
NO_SET = re.compile(r"(?i:true|false)|I[A-Z]{2}|H[A-Z]{2}|[TN]AS|EXP|RCA|IC|ND")  # Evidence codes.


def split_genes(cell: str) -> list[str]:
    parts = re.split("[|;]" if "|" in cell or ";" in cell else r"[,/\s]", cell)
    return [gene for part in parts if (gene := part.strip(" []{}'"))]


def _is_list(cell: str) -> bool:
    """Tell whether a cell holds several ids, and not a phrase such as 'Cluster 1'."""
    is_phrase = re.search(r"\b[A-Z]?[a-z]+ | [a-z]{3,}\b", re.sub(r"[,;|] ", ",", cell))
    return len(split_genes(cell)) > 1 and not (is_phrase or FASTA_ID.match(cell))


class Columns:
    """The first rows of a table by column, with methods that choose the column for each role."""

    def __init__(self, table: InputTable, rows: Sequence[Row], purpose: Purpose) -> None:
        self.table, self.purpose = table, purpose
        self.cells = list(zip_longest(*(row.cells[:MAX_WIDTH] for row in rows), fillvalue=""))
        filled = ([x for x in cells if x.lower() not in MISSING] for cells in self.cells)
        self.values = {at: values for at, values in enumerate(filled) if values}
        self.names = {at: spaced_words(name) for at, name in enumerate(table.header)}

    def genes(self, split: Callable[[str], list[str]], usual: int | None, terms: list[int]) -> int:
        """Choose the column of genes.

        It is the one with most of the network's genes, so that symbols and ids both serve. Failing
        that, it is the format's `usual` one, or the one that the header or the cells point to.
        """
        free = [at for at in self.values if at not in terms]
        if len(free) > 2 and self.names.get(0) == "" and self._all(0, str.isdecimal):
            free = [at for at in free if at]  # Row numbers.
        if not free:
            raise self.error(f"the table has no genes. {self.purpose.hint}")
        named = [
            at
            for at in free
            if self._is_called(at, GENE_NAME, but=(SET_NAME, MEASURE_NAME, SECONDARY_NAME))
        ]
        first = self._likeliest_genes(named, free) if usual is None else usual
        if self.purpose.known is None:
            return first

        def matches(at: int) -> tuple[int, bool]:
            cells = set(self.values.get(at, ())[:1000])
            genes = {gene for cell in cells for gene in split(cell)}
            return sum(map(self.purpose.knows, genes)), at == first

        # A column of sizes would match Entrez ids by chance.
        sure = named or usual is not None
        likely = [at for at in free if not sure or at in named or not self._all(at, is_number)]
        return max([first, *likely], key=matches)

    def _likeliest_genes(self, named: list[int], free: list[int]) -> int:
        """Choose the column of genes by names and cells alone, preferring those in `named`."""
        plain = [at for at in free if not (self._has_terms(at) or self._has_fractions(at))]
        plain = [at for at in plain if not self._all(at, NO_SET.fullmatch)] or plain
        other_name = f"{SET_NAME}|{MEASURE_NAME}"
        plain = [at for at in plain if not self._is_called(at, other_name)] or plain
        named = [at for at in named if at in plain]
        if lists := [at for at in named or plain if self._has_lists(at)]:
            if not named and self.purpose.known is None:
                self._refuse_ambiguous_lists(lists[0], [at for at in plain if at not in lists])
            return lists[0]
        # Genes repeat less than the sets that hold them.
        counts = {at: len(set(self.values[at])) for at in named or plain[:2] or free}
        least = max(counts.values()) * (0.5 if named else 1)
        return next(at for at, number in counts.items() if number >= least)

    def _refuse_ambiguous_lists(self, lists: int, others: list[int]) -> None:
        """Raise an error if a row may be a set and its genes, or a gene, its set and a list."""
        sizes = tuple(str(len(split_genes(cell))) for cell in self.cells[lists])
        for at in others[1:]:
            if 1 < self._distinct(at) <= len(sizes) / 2 and self.cells[at] != sizes:
                raise self.error(
                    f"the genes could be the lists in {self._show(lists)}, or "
                    f"{self._show(others[0])} with their {self.purpose.sets} in {self._show(at)}. "
                    f"{self.purpose.hint}"
                )

    def terms(self, gene: int, by_name_only: bool) -> list[int]:
        """Choose the column of sets, or the several columns that hold a gene's GO terms."""
        free = [at for at in self.values if at != gene]
        if found := next(filter(None, self._named_terms(free)), None):
            return found
        if not free:
            raise self.error(f"the table has no sets, only genes. {self.purpose.hint}")
        fit = [] if by_name_only else [at for at in free if self._could_be_sets(at, gene)]
        if not fit:
            shown = "; ".join(map(self._show, free[:4]))
            raise self.error(
                f"with genes from {self.table.describe(gene)}, no column looks like "
                f"{self.purpose.name}, whose labels each stand for several genes. "
                f"There is {shown}. {self.purpose.hint}"
            )
        for better in (self._has_terms, self._names_each_row, lambda at: self._distinct(at) > 1):
            fit = list(filter(better, fit)) or fit
        (term,) = self._unambiguous(fit)
        self._refuse_edges(gene, term)
        return [term]

    def _named_terms(self, free: list[int]) -> Iterator[list[int]]:
        """Yield the columns that their names or GO ids mark as sets, the surest choice first."""

        def called(kinds: tuple[str, ...]) -> list[int]:
            names = [f"{kind} {end}" for end in ("id", "accession", "", "name") for kind in kinds]
            return [at for at in map(self.table.find, names) if at in free][:1]  # type: ignore[misc]

        def modules() -> Iterator[list[int]]:
            labels = [at for at in free if not self._has_fractions(at)]
            for name in MODULE_NAMES:
                yield self._unambiguous(
                    [at for at in labels if self._is_called(at, name, but=[MEASURE_NAME])]
                )

        if self.purpose.partition:
            yield from modules()
        yield called(SETS)  # A table of complexes may list their GO terms too.
        go = [at for at in free if is_mostly(GO_ID.search, self._sample(at))]
        if not any(namespace_of(self.names.get(at, "")) for at in go):
            yield [at for at in called(TERMS) if at in go]
        yield go
        yield called(TERMS)
        yield from modules()

    def _could_be_sets(self, at: int, gene: int) -> bool:
        """Tell whether a column may hold sets: repeated labels, term ids, or names of lists."""
        if self._is_called(at, MEASURE_NAME) or self._has_fractions(at):
            return False
        if len(self.values) > 2 and self._all(at, NO_SET.fullmatch):
            return False
        few = self._distinct(at) <= max(
            0.9 * len(self.values[at]), 0 if len(self.values) > 2 else 5
        )
        return few or self._has_terms(at) or self._has_lists(gene)

    def _unambiguous(self, candidates: list[int]) -> list[int]:
        """Keep the first candidate, and raise an error if another groups the rows differently.

        The ids of sets and their names group the rows alike.
        """
        for other in candidates[1:]:
            first, second = self.cells[candidates[0]], self.cells[other]
            pairs = set(zip(first, second, strict=True))
            if min(len(set(first)), len(set(second))) < 0.9 * len(pairs):
                raise self.error(
                    f"the {self.purpose.sets} could be {self._show(candidates[0])} or "
                    f"{self._show(other)}. {self.purpose.hint}"
                )
        return candidates[:1]

    def _refuse_edges(self, gene: int, term: int) -> None:
        """Raise an error if both columns hold genes, as in an edge list.

        A few sets may be named for a gene, as regulons and clusters of sequences are.
        """
        genes, names = set(self.values.get(gene, ())), set(self.values[term])
        repeats = len(self.values.get(gene, ())) > 1.1 * len(genes)
        many = 2 * len(names) > len(genes) or (self.purpose.partition and repeats)
        alike = is_mostly(lambda name: name in genes or self.purpose.knows(name), names)
        if many and alike and (repeats or not self._all(term, is_number)):
            raise self.error(
                f"this looks like a network, not {self.purpose.name}: {self._show(gene)} and "
                f"{self._show(term)} both hold genes. Give it as a layer, unless one of them "
                f"names sets. {self.purpose.hint}"
            )

    def name(self, gene: int, term: int) -> int | None:
        """Choose the column of the sets' names, which must not vary within a set."""
        names = [f"{kind} name" for kind in SETS + TERMS]
        names += ["name", "description", "go term", "term"]
        for at in map(self.table.find, names):
            if at in self.values and at not in (gene, term) and term in self.values:
                pairs = {
                    pair for pair in zip(self.cells[term], self.cells[at], strict=True) if all(pair)
                }
                several = any(cell.count("GO:") > 1 for cell, _ in pairs)
                if not several and len(pairs) <= 1.1 * len(set(self.cells[term])):
                    return at
        return None

    def lists_genes(self, gene: int, term: int) -> bool:
        """Tell whether each cell of genes lists a whole set, and so is to be split.

        Otherwise it stays whole, since a gene may be called ARG5,6 or sp|P1|A.
        """
        plural = self._is_called(gene, r"\b(genes|members|symbols|subunits|proteins)$")
        whole = term in self.values and self._distinct(term) > 0.5 * len(self.values[term])
        return self._has_lists(gene) and (whole or plural)

    def missing_names(self, gene: int, from_nfcce: bool) -> set[str]:
        """Return the cells that stand for a missing gene name.

        NA and nan are genes too, so they count only if they repeat or the row has other ids.
        """
        cells = self.cells[gene] if gene < len(self.cells) else ()
        missing = Counter(cell for cell in cells if cell.lower() in MISSING)
        wide = len(self.values) > 2 and not from_nfcce  # Then the row may be known by another id.
        placeholders = {
            cell for cell, number in missing.items() if number > 1 or (wide and cell != "nan")
        }
        return {cell for cell in placeholders if not self.purpose.knows(cell)}

    def _is_called(self, at: int, pattern: str, but: Sequence[str] = ()) -> bool:
        name = self.names.get(at, "")
        return bool(re.search(pattern, name)) and not any(re.search(x, name) for x in but)

    def _all(self, at: int, test: Callable[[str], object]) -> bool:
        return all(map(test, set(self.values.get(at, ()))))

    def _distinct(self, at: int) -> int:
        return len(set(self.values[at]))

    def _names_each_row(self, at: int) -> bool:
        return self._distinct(at) == len(self.cells[at])

    def _has_terms(self, at: int) -> bool:
        return is_mostly(TERM_ID.search, self._sample(at))

    def _sample(self, at: int) -> list[str]:
        """Return cells from all over a column, enough to tell what most of them are."""
        return self.values[at][:: len(self.values[at]) // MAX_INSPECTED + 1]

    def _has_fractions(self, at: int) -> bool:
        """Tell whether a column holds fractions. 2.0 is none: pandas writes integers so."""
        numbers = self._all(at, lambda x: FRACTION.fullmatch(x) or x.lstrip("-").isdecimal())
        return numbers and not self._all(at, lambda x: x.removesuffix(".0").lstrip("-").isdecimal())

    def _has_lists(self, at: int) -> bool:
        cells = self.values.get(at, [])[:300]
        return 4 * sum(map(_is_list, cells)) >= len(cells) > 0

    def _show(self, at: int) -> str:
        return f"{self.table.describe(at)} ({examples(self.values.get(at, ()))})"

    def error(self, message: str) -> InputError:
        return InputError(message, self.table.path)
