"""Line the sample sheets up with the samples of the expression tables, and parse their traits."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from nfcce.data.expression import Traits
from nfcce.data.gene_ids import examples
from nfcce.data.notes import Notes
from nfcce.io.expression.orientation import only_integers
from nfcce.io.expression.sample_names import pair_names
from nfcce.io.expression.sample_sheets import SampleSheet, read_sheet
from nfcce.io.expression.vocabulary import make_unique
from nfcce.io.sources import Source
from nfcce.io.tables.columns import Column
from nfcce.io.tables.input_file import Input
from nfcce.io.tables.numbers import decimal_marks, is_missing, to_number

MAX_EXAMPLES = 12  # Of the samples or columns that a note is about.
NEARLY_ALL = 0.9
MOSTLY = 0.8
VALID_LEVELS = {"none", "-", "nd", "null", "filtered"}  # Missing among numbers, but not in text.
OF_A_RUN = re.compile(r"(?i)lane|fastq|file|flow.?cell|\b(run|reads?|bases|bytes)(\b|_)")
GENOTYPE = re.compile(r"(?i)(([a-z])/?\2)+")  # Aa is not AA.


@dataclass
class _Trait:
    """A trait as text, with a cell for each sample, and the file that first had it."""

    sheet: SampleSheet
    cells: list[str]


def read_traits(
    sources: Source | Sequence[Source],
    samples: Sequence[str],
    notes: Notes,
    keep: Collection[str] = (),
) -> Traits:
    """Return each trait with a value, perhaps a missing one, for each of `samples`.

    Several files may describe other traits, other samples, or both. The columns in `keep` stay
    even if nearly every sample has a text of its own.
    """
    sources = [sources] if isinstance(sources, Source) else sources
    sheets = [read_sheet(source, samples, notes) for source in sources]
    found: dict[str, _Trait] = {}
    listed = set[int]()
    for sheet in sheets:
        columns, matched = _align(sheet, samples)
        listed |= matched
        for name, cells in columns.items():
            trait = found.setdefault(name, _Trait(sheet, cells))
            for at, (old, new) in enumerate(zip(trait.cells, cells, strict=True)):
                if not is_missing(old) and not is_missing(new) and old.casefold() != new.casefold():
                    raise sheet.file.error(
                        f"'{name}' of the sample '{samples[at]}' is {new} here, and {old} in "
                        f"{trait.sheet.file.path}. Correct one, or rename a column."
                    )
                trait.cells[at] = (new or old) if is_missing(old) else old
    if lacking := [sample for at, sample in enumerate(samples) if at not in listed]:
        where = "here" if len(sheets) == 1 else "in this or any other sample sheet"
        sheets[0].file.warn(
            f"{len(lacking):,} samples of the expression table are not {where}, and have no "
            f"traits: {examples(lacking, MAX_EXAMPLES)}."
        )
    if not (traits := _parse(found, keep)):
        sheets[0].file.warn("no column is a trait that tells groups of samples apart.")
    return traits


def _align(sheet: SampleSheet, samples: Sequence[str]) -> tuple[dict[str, list[str]], set[int]]:
    """Return each column by name with a cell for each sample, and the samples that are listed."""
    file = sheet.file
    if "order" in sheet.sides:
        file.read_as(f"{sheet.format}: {len(samples):,} samples, in the order of the table")
        return _by_name(sheet.sides["order"], range(len(samples))), set(range(len(samples)))
    choices = [
        (pair_names(samples, list(dict.fromkeys(column.cells))), side, column)
        for side, columns in sheet.sides.items()
        for column in columns
        if side == "rows" or column.at == 0 or len(sheet.sides) == 1
    ]
    best = max(choices, key=lambda x: (len(x[0].rows), not x[0].respelt), default=None)
    if not best or not best[0].rows:
        theirs = max((x.distinct for x in next(iter(sheet.sides.values()))), key=len, default=())
        raise file.error(
            f"no sample of the expression table is named here. That has {examples(samples)}, and "
            f"this has {examples(theirs) or 'no rows'}. Use the same names."
        )
    pairing, side, ids = best
    names = list(dict.fromkeys(ids.cells))
    paired = {at: names[place] for at, place in pairing.rows.items()}
    rows = defaultdict(list)
    for row, name in enumerate(ids.cells):
        rows[name].append(row)
    others = [x for x in sheet.sides[side] if x is not ids and not _is_index(x)]
    others = _of_samples(others, {name: rows[name] for name in paired.values()}, file)

    for difference, some in pairing.respelt.items():
        example = f"'{samples[some[0]]}' is '{paired[some[0]]}'"
        file.count(f"samples matched despite {difference} ({example})", len(some))
    if extra := set(names) - {"", *paired.values()}:
        shown = examples(extra, MAX_EXAMPLES)
        file.warn(f"{len(extra):,} samples are not in the expression table: {shown}.")
    origin = f"'{ids.name}'" if ids.name else "the margin"
    matched = f"{len(paired):,} of {len(samples):,} matched"
    file.read_as(f"{sheet.format}: samples in {side}, named by {origin}, {matched}")
    order = [rows[paired[at]][0] if at in paired else None for at in range(len(samples))]
    return _by_name(others, order), set(paired)


def _is_index(column: Column) -> bool:
    return not column.name and not column.at and only_integers(list(column.cells))


def _by_name(columns: list[Column], rows: Sequence[int | None]) -> dict[str, list[str]]:
    names = make_unique([column.name or str(column) for column in columns])
    cells = (["" if row is None else column.cells[row] for row in rows] for column in columns)
    return dict(zip(names, cells, strict=True))


def _of_samples(columns: list[Column], rows: dict[str, list[int]], file: Input) -> list[Column]:
    """Drop the columns that describe a lane or a run, where a sample has a row for each.

    Such a column is named so, or has its own text in every row. Any other must agree.
    """
    repeated = {name: some for name, some in rows.items() if len(some) > 1}
    file.count("samples with several rows, as for lanes, merged", len(repeated))
    of_runs = []
    for column in columns:
        cells = [cell.casefold() for cell in column.cells]
        differing = [name for name, some in repeated.items() if len({cells[x] for x in some}) > 1]
        is_label = column.distinct_share == 1 and not column.is_numeric
        if differing and not (is_label or OF_A_RUN.search(column.name)):
            cause = f"the sample '{differing[0]}' is listed twice, with different values"
            raise file.error(f"{cause} of {column}. Keep one row, or take out that column.")
        if differing:
            of_runs.append(column)
    names = examples((column.name for column in of_runs), MAX_EXAMPLES)
    file.count(f"columns that differ between a sample's rows left out ({names})", len(of_runs))
    return [column for column in columns if column not in of_runs]


def _parse(found: dict[str, _Trait], keep: Collection[str]) -> Traits:
    """Convert text to traits, and leave out those that cannot tell groups apart."""
    traits, left_out = Traits(), defaultdict[tuple[Input, str], list[str]](list)
    for name, trait in found.items():
        file = trait.sheet.file
        values = (
            np.array(trait.cells) if trait.sheet.only_text else _values(name, trait.cells, file)
        )
        is_text = values.dtype.kind == "U"
        filled = values[values != ""] if is_text else values[~np.isnan(values)]
        levels = len(np.unique(filled))
        if levels < 2:
            left_out[file, "that are empty or constant"].append(name)
        elif is_text and levels > NEARLY_ALL * len(filled) and name not in keep:
            left_out[file, "with a different text for nearly every sample"].append(name)
        else:
            traits[name] = values
    for (file, why), names in left_out.items():
        file.count(f"columns {why} left out ({examples(names, MAX_EXAMPLES)})", len(names))
    return traits


def _values(name: str, cells: list[str], file: Input) -> np.ndarray:
    """Parse a column as numbers if all its cells allow it, or else as the labels of groups."""
    marks = decimal_marks(cells)
    has_points = any("." in cell and not is_missing(cell) for cell in cells)
    decimal = marks[0 if has_points else -1] if marks else None
    numbers = [to_number(cell, decimal) for cell in cells]
    texts = [cell for cell, number in zip(cells, numbers, strict=True) if number is None]
    if not texts:
        if len(marks) > 1 and not has_points:
            file.warn(f"the commas in '{name}' were taken for decimals, not thousands.")
        values = np.array(numbers, float)
        return np.where(np.isfinite(values), values, np.nan)
    if len(texts) <= (1 - MOSTLY) * sum(not is_missing(cell) for cell in cells):
        file.warn(
            f"'{name}' holds numbers but for {examples(texts)}, so it was read as text. "
            "If it is numeric, mend those cells or write NA."
        )
    labels = ["" if is_missing(x) and x.lower() not in VALID_LEVELS else x for x in cells]
    return np.array(_in_one_case(name, labels, file), str)


def _in_one_case(name: str, labels: list[str], file: Input) -> list[str]:
    """Give labels that differ only in letter case their commonest spelling."""
    counts, usual = Counter(labels), dict[str, str]()
    for label in sorted(counts, key=lambda label: (-counts[label], label)):
        usual.setdefault(label.casefold(), label)
    spelt = {x: x if GENOTYPE.fullmatch(x) else usual[x.casefold()] for x in counts}
    if changed := [f"{old} is {new}" for old, new in spelt.items() if old != new]:
        file.warn(
            f"in '{name}', labels that differ only in case are one group: {examples(changed)}."
        )
    return [spelt[label] for label in labels]
