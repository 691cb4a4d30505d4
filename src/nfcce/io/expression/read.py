"""Read an expression table. Its values are parsed, and not filtered or transformed."""

from collections import Counter
from collections.abc import Collection, Sequence, Set

import numpy as np

from nfcce.data.expression import Expression
from nfcce.data.gene_ids import DAMAGED, examples
from nfcce.data.notes import Notes
from nfcce.errors import InputError, option
from nfcce.io.expression import orientation, vocabulary
from nfcce.io.expression.formats import FORMATS
from nfcce.io.expression.grid import WANTED, Grid, from_frame, refuse_too_few_columns
from nfcce.io.expression.sample_columns import chosen_column
from nfcce.io.sources import ExpressionSource, InMemory
from nfcce.io.tables import dataframes
from nfcce.io.tables.columns import are_row_numbers
from nfcce.io.tables.formats import choose_format
from nfcce.io.tables.input_file import Input, InputFile

MAX_EXAMPLES = 12  # Of the things left out.


def read_expression(
    source: ExpressionSource, notes: Notes, known_genes: Collection[str] = ()
) -> Expression:
    """Read a file or data frame as genes x samples, whichever way round it is.

    `known_genes`, those of the other inputs, help to tell where the table has its genes.
    """
    if isinstance(given := source.path, InMemory):
        if not dataframes.is_frame(given.value):
            cause = f"a {type(given.value).__name__} cannot be read as {WANTED}."
            raise InputError(f"{cause} Give a path or a pandas data frame.", given)
        grid = from_frame(file := Input(source, notes), given.value, source)
    else:
        file = InputFile(source, notes)
        grid = choose_format(file, FORMATS).read(file, source)
    refuse_too_few_columns(file, grid.header, grid.value_columns)
    builder = _ExpressionBuilder(source, source.name or file.name, notes)
    return builder.build(grid, grid.format, source.genes_in or grid.genes_in, set(known_genes))


class _ExpressionBuilder:
    """Turns a grid into genes x samples, and notes all that is left out."""

    def __init__(self, source: ExpressionSource, name: str, notes: Notes) -> None:
        self.source, self.name, self.notes = source, name, notes

    def build(self, grid: Grid, format: str, genes_in: str | None, known: Set[str]) -> Expression:
        """Orient the grid, and drop descriptions, empty samples and rows that are not genes."""
        chosen = chosen_column(grid.header, self.source)
        ids = orientation.id_column(grid, known) if chosen is None else chosen
        reason = ""
        if not genes_in:
            genes_in, evidence = orientation.find_orientation(
                grid, ids, known, self.source, self.notes
            )
            reason = f" ({evidence})"
        grid = grid.drop_annotation_columns() if genes_in == "rows" else grid
        columns = [grid.header[at] for at in grid.value_columns]
        if genes_in == "rows":
            if ids is None:
                hint = f"Set {option('id_column')}, or {option('genes_in')} to columns."
                raise InputError(f"no column names the genes. {hint}", self.source.path)
            genes, samples, values = grid.labels[ids], columns, grid.values
        else:
            ids = orientation.id_column(grid, set(), unique=True) if chosen is None else chosen
            samples = [""] * len(grid.values) if ids is None else grid.labels[ids]
            genes, values = columns, grid.values.T
        if len(genes) > 2 and set(genes) == set(samples) and not are_row_numbers(genes):
            cause = "the rows and the columns have the same names, as in a network's matrix."
            raise InputError(f"{cause} Give it as a layer.", self.source.path)

        unused = set(range(len(grid.header))) - {ids, *grid.value_columns}
        self._left_out("columns of descriptions", [grid.describe(at) for at in unused])
        is_gene = self._are_genes(genes, genes_in)
        is_sample = ~np.isnan(values).all(axis=0)
        empty = [name for name, kept in zip(samples, is_sample, strict=True) if name and not kept]
        self._left_out("samples with no values", empty)
        if not (is_gene.all() and is_sample.all()):
            values = values[np.ix_(is_gene, is_sample)]
        values = self._mask_infinite(np.ascontiguousarray(values))
        genes = [gene for gene, kept in zip(genes, is_gene, strict=True) if kept]
        samples = self._name_samples(
            [x for x, kept in zip(samples, is_sample, strict=True) if kept]
        )

        how = f"genes in {genes_in}{reason}, {len(genes):,} genes and {len(samples):,} samples"
        if ids is not None:
            how += f", {'gene' if genes_in == 'rows' else 'sample'} names from "
            how += f"'{grid.header[ids]}'" if grid.header[ids] else "the row names"
        self.notes.read_as(self.name, f"{format}: {how}")
        return Expression(self.name, genes, samples, values)

    def _left_out(self, what: str, names: Sequence[str]) -> None:
        self.notes.count(
            self.name, f"{what} left out ({examples(names, MAX_EXAMPLES)})", len(names)
        )

    def _warn(self, message: str) -> None:
        self.notes.warn(f"{self.source.path}: {message}")

    def _are_genes(self, names: Sequence[str], genes_in: str) -> np.ndarray:
        """Mark the names that are genes, and not blanks, totals, decoys or traits."""
        nameless = [name for name in names if name in vocabulary.MISSING_NAMES]
        self.notes.count(self.name, f"{genes_in} with no gene name left out", len(nameless))
        others = list(filter(vocabulary.NO_GENE.match, names))
        if genes_in == "columns":
            others += [name for name in names if vocabulary.TRAIT.fullmatch(name.lower())]
        self._left_out(f"{genes_in} that are not genes", others)
        if damaged := [name for name in names if DAMAGED.fullmatch(name) and name != "#N/A"]:
            self._warn(
                f"a spreadsheet seems to have turned {len(damaged)} gene names into dates or "
                f"numbers ({examples(damaged)}). They are kept as they are."
            )
        dropped = {*nameless, *others}
        return np.array([name not in dropped for name in names], bool)

    def _mask_infinite(self, values: np.ndarray) -> np.ndarray:
        """Replace infinite values with NaN, in place. Raise an error if no value is left."""
        infinite = np.isinf(values)
        what = "infinite values, such as the log of 0, taken as missing"
        self.notes.count(self.name, what, int(infinite.sum()))
        values[infinite] = np.nan
        if np.isnan(values).all():
            raise InputError("the table holds no values of named genes.", self.source.path)
        return values

    def _name_samples(self, samples: list[str]) -> list[str]:
        """Give each sample a short name of its own."""
        if unnamed := samples.count(""):
            hint = f"If the first row names them, set {option('header')}."
            self._warn(f"{unnamed} samples have no name, and were numbered. {hint}")
            samples = [name or f"sample {at}" for at, name in enumerate(samples, 1)]
        short = list(map(vocabulary.without_path, samples))
        if len(set(short)) == len(set(samples)):
            shortened = sum(map(str.__ne__, short, samples))
            self.notes.count(self.name, "samples named after their alignment files", shortened)
            samples = short
        if repeated := [name for name, times in Counter(samples).items() if times > 1]:
            self._warn(f"samples share a name ({examples(repeated)}). Later ones got a number.")
        return vocabulary.make_unique(samples)
