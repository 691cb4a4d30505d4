"""Read an expression table. Its values are parsed, and not filtered or transformed."""

from collections import Counter
from collections.abc import Collection, Sequence, Set
from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np

from nfcce.data.expression import Expression
from nfcce.data.gene_ids import DAMAGED, examples
from nfcce.data.notes import Notes
from nfcce.errors import option
from nfcce.io.expression import orientation, refusals, vocabulary
from nfcce.io.expression.formats import FORMATS
from nfcce.io.expression.grid import SUM_CELLS, Grid, from_anndata, from_frame, is_anndata
from nfcce.io.expression.likeness import Likeness
from nfcce.io.expression.sample_columns import chosen_column, scale_by_header
from nfcce.io.sources import ExpressionSource, InMemory
from nfcce.io.tables.columns import are_row_numbers, is_called
from nfcce.io.tables.dataframes import is_frame
from nfcce.io.tables.formats import choose_format
from nfcce.io.tables.input_file import Input, InputFile
from nfcce.io.tables.numbers import MISSING_NAMES

MAX_EXAMPLES = 12  # Of the things left out.
SPARSE = 0.7  # The share of zeros, among the genes that were seen at all, in single cells' counts.
MANY_CELLS = 200


def read_expression(
    source: ExpressionSource, notes: Notes, known_genes: Collection[str] = ()
) -> Expression:
    """Read a file, a data frame or an AnnData object as genes x samples, whichever way round it is.

    `known_genes`, those of the other inputs, help to tell where the table has its genes.
    """
    if isinstance(given := source.path, InMemory):
        file = Input(source, notes)
        grid = _read_object(file, given.value, source)
    else:
        file = InputFile(source, notes)
        grid = choose_format(file, FORMATS).read(file, source)
    file.name = source.name or file.name
    unused = {name: getattr(ExpressionSource(given), name) for name in file.unused_options}
    return _ExpressionBuilder(file, replace(source, **unused)).build(grid, set(known_genes))


def _read_object(file: Input, value: Any, source: ExpressionSource) -> Grid:
    if is_anndata(value):
        return from_anndata(file, value)
    if is_frame(value):
        return from_frame(file, value, source)
    cause = f"a {type(value).__name__} cannot be read as {refusals.WANTED}."
    raise file.error(f"{cause} Give a path, a pandas data frame or an AnnData object.")


class _ExpressionBuilder:
    """Turns a grid into genes x samples, and notes all that is left out."""

    def __init__(self, file: Input, source: ExpressionSource) -> None:
        self.file, self.source = file, source

    def build(self, grid: Grid, known: Set[str]) -> Expression:
        """Orient the grid, and drop descriptions, empty samples and rows that are not genes."""
        file, source = self.file, self.source
        genes_in = source.genes_in or ("rows" if source.sample_columns else grid.genes_in)
        if genes_in != "columns" and not (source.sample_columns and len(grid.value_columns) > 1):
            refusals.refuse_long_table(file, grid.texts, len(grid.value_columns))
        trusted = bool(source.sample_columns or grid.genes_in)  # Each column of values is a sample.
        refusals.refuse_few_samples(file, grid.header, grid.value_columns, trusted)

        chosen = chosen_column(grid.header, source)
        ids = orientation.id_column(grid, known) if chosen is None else chosen
        reason = ""
        if not genes_in:
            genes_in, evidence = orientation.find_orientation(file, grid, ids, known)
            reason = f" ({evidence})"
        if genes_in == "rows":
            genes = self._gene_names(grid, ids, known)
            grid = grid if trusted else self._without_odd_columns(grid)
            samples, values = [grid.header[at] for at in grid.value_columns], grid.values
        else:
            ids = orientation.id_column(grid, set(), unique=True) if chosen is None else chosen
            samples = [""] * len(grid.values) if ids is None else grid.labels[ids]
            genes, values = [grid.header[at] for at in grid.value_columns], grid.values.T
        if len(genes) > 2 and set(genes) == set(samples) and not are_row_numbers(genes):
            cause = "the rows and the columns have the same names, as in a network's matrix."
            raise file.error(f"{cause} Give it as a layer.")

        unused = set(range(len(grid.header))) - {ids, *grid.value_columns}
        self._left_out("columns of descriptions", [grid.describe(at) for at in unused])
        is_gene = self._are_genes(genes, genes_in)
        is_sample = ~np.isnan(values).all(axis=0)
        self._left_out("samples with no values", list(filter(None, compress(samples, ~is_sample))))
        if not (is_gene.all() and is_sample.all()):
            values = values[np.ix_(is_gene, is_sample)]
        values = self._mask_infinite(np.ascontiguousarray(values))
        genes, samples = list(compress(genes, is_gene)), list(compress(samples, is_sample))
        scale = scale_by_header(samples, values)
        if (source.scale or scale) != "intensities":
            self._warn_of_single_cells(values)
        samples = self._name_samples(samples)

        how = f"genes in {genes_in}{reason}, {len(genes):,} genes and {len(samples):,} samples"
        if scale and not source.sample_columns:
            how += f" (such as '{samples[0]}')"
        if ids is not None:
            how += f", {'gene' if genes_in == 'rows' else 'sample'} names from "
            how += f"'{grid.header[ids]}'" if grid.header[ids] else "the row names"
        file.read_as(f"{grid.format}: {how}")
        return Expression(file.name, genes, samples, values, scale)

    def _gene_names(self, grid: Grid, ids: int | None, known: Set[str]) -> list[str]:
        """Return the names of the rows. Mere row numbers are none, unless they are meant so."""
        if ids is not None:
            names = grid.labels[ids]
            meant = self.source.id_column or is_called(grid.header[ids], "gene_id")
            if meant or not are_row_numbers(names) or known >= set(names):
                return names
        raise self.file.error(
            f"the table has no gene names: no column names its {len(grid.values):,} rows. Add one, "
            f"or choose it with {option('id_column')}. If the header names the genes, set "
            f"{option('genes_in')} to columns."
        )

    def _without_odd_columns(self, grid: Grid) -> Grid:
        """Drop the columns that are unlike the samples, and stop at unlike families of columns."""
        names = [grid.header[at] for at in grid.value_columns]
        likeness, choose = Likeness(names, grid.values), option("sample_columns")
        if families := likeness.unlike_families():
            raise self.file.error(
                "each sample seems to have several columns, for different quantities. "
                f"Set {choose} to one of {', '.join(map(repr, families))}, or to '*' for all."
            )
        odd, doubted = likeness.odd_columns()
        for marked, fate in ((odd, "left out"), (doubted, "kept")):
            if marked.any():
                shown = examples(
                    map(grid.describe, compress(grid.value_columns, marked)), MAX_EXAMPLES
                )
                self.file.warn(
                    f"{marked.sum():,} columns are unlike the samples, and were {fate} ({shown}). "
                    f"To choose the samples yourself, set {choose}."
                )
        if not odd.any():  # The table may be large, so spare the copy.
            return grid
        kept = list(compress(grid.value_columns, ~odd))
        return replace(grid, value_columns=kept, values=grid.values[:, ~odd])

    def _left_out(self, what: str, names: Sequence[str]) -> None:
        self.file.count(f"{what} left out ({examples(names, MAX_EXAMPLES)})", len(names))

    def _are_genes(self, names: Sequence[str], genes_in: str) -> np.ndarray:
        """Mark the names that are genes, and not blanks, totals, decoys or traits."""
        nameless = [name for name in names if name in MISSING_NAMES]
        self.file.count(f"{genes_in} with no gene name left out", len(nameless))
        others = list(filter(vocabulary.NO_GENE.match, names))
        if genes_in == "columns":
            others += [name for name in names if vocabulary.TRAIT.fullmatch(name.lower())]
        self._left_out(f"{genes_in} that are not genes", others)
        if damaged := [name for name in names if DAMAGED.fullmatch(name) and name != "#N/A"]:
            self.file.warn(
                f"a spreadsheet seems to have turned {len(damaged)} gene names into dates or "
                f"numbers ({examples(damaged)}). They are kept as they are."
            )
        dropped = {*nameless, *others}
        return np.array([name not in dropped for name in names], bool)

    def _mask_infinite(self, values: np.ndarray) -> np.ndarray:
        """Replace infinite values with NaN, in place. Raise an error if no value is left."""
        infinite = np.isinf(values)
        what = "infinite values, such as the log of 0, taken as missing"
        self.file.count(what, int(infinite.sum()))
        values[infinite] = np.nan
        if np.isnan(values).all():
            raise self.file.error("the table holds no values of named genes.")
        return values

    def _warn_of_single_cells(self, values: np.ndarray) -> None:
        """Warn of counts that are mostly zeros, and of their logs if there are many samples."""
        some = np.nan_to_num(values[:: len(values) // 200 + 1], nan=1)
        seen = some[some.any(axis=1)]
        zeros = float(np.mean(seen == 0)) if len(seen) else 0
        if zeros >= SPARSE and (values.shape[1] >= MANY_CELLS or not (seen % 1).any()):
            self.file.warn(
                f"{zeros:.0%} of the values are zero, as in single cells, where correlations "
                f"mostly reflect each cell's depth and type. {SUM_CELLS}"
            )

    def _name_samples(self, samples: list[str]) -> list[str]:
        """Give each sample a short name of its own."""
        if unnamed := samples.count(""):
            hint = f"If the first row names them, set {option('header')}."
            self.file.warn(f"{unnamed} samples have no name, and were numbered. {hint}")
            samples = [name or f"sample {at}" for at, name in enumerate(samples, 1)]
        short = list(map(vocabulary.without_path, samples))
        if len(set(short)) == len(set(samples)):
            shortened = sum(map(str.__ne__, short, samples))
            self.file.count("samples named after their alignment files", shortened)
            samples = short
        if repeated := [name for name, times in Counter(samples).items() if times > 1]:
            self.file.warn(f"samples share a name ({examples(repeated)}). Later ones got a number.")
        return vocabulary.make_unique(samples)
