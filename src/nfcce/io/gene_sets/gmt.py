"""Read GMT: a set, its description and its genes on each line."""

import re
from collections.abc import Iterator

from nfcce.io.gene_sets.known_tables import identify_table
from nfcce.io.gene_sets.pairs import GO_ID, TERM_ID, Pair, Purpose, term_and_name
from nfcce.io.gene_sets.set_lines import warn_if_too_short
from nfcce.io.sources import SetSource
from nfcce.io.tables.cells import MISSING
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.sniff import is_mostly


def recognises(file: InputFile) -> bool:
    """Tell whether the suffix is .gmt, or the second cells are clearly descriptions, not genes."""
    rows = _set_rows(file)
    descriptions = [cells[1] for cells in rows]
    mark = "[ /]" if any(":" in cells[2] for cells in rows) else "[ :]"  # HGNC:5 is a gene.
    described = all(d.lower() in MISSING or re.search(mark, d) for d in descriptions)
    constant = len(set(descriptions)) == 1 or all(cells[0] == cells[1] for cells in rows)
    widths = {len(cells) for cells in rows}
    shaped = (len(widths) > 1 and constant) or (described and max(widths, default=0) > 3)
    return file.has_suffix("gmt") or (shaped and not identify_table(file))


def _set_rows(file: InputFile) -> list[list[str]]:
    """Return the first rows if each has its own name and ends in single words, or else none."""
    rows = [row.cells for row in file.plain_table.top if len(row.cells) > 2]
    repeated = len({cells[0] for cells in rows}) < len(rows)
    genes = [gene for cells in rows for gene in cells[2:]]
    has_phrases = any(re.search("[ |;]", gene) for gene in genes)
    terms = is_mostly(TERM_ID.match, genes)
    has_header = file.plain_table.header and file.plain_table.sample  # A last line heads nothing.
    return [] if has_header or repeated or has_phrases or terms else rows


def _could_be_gene(description: str) -> bool:
    return description.lower() not in MISSING and not re.search("[ /]", description)


def read(file: InputFile, source: SetSource, purpose: Purpose) -> Iterator[Pair]:
    """Yield each line's set, and warn if the descriptions may be genes."""
    file.takes_options("a GMT file", "delimiter", term_column=[1], name_column=[2], gene_column=[3])
    table = file.plain_table
    file.read_as("GMT: a set, its description and its genes on each line")
    rows = [cells for cells in _set_rows(file) if cells[0] != cells[1]]
    seen = {gene for cells in rows for gene in cells[2:]}
    if 2 * sum(cells[1] in seen or purpose.knows(cells[1]) for cells in rows) > len(rows) > 1:
        file.warn(
            "the second cell of each line is taken for a description, but most "
            "look like genes. If they are, add a column of descriptions before them."
        )
    elif not file.has_suffix("gmt") and any(_could_be_gene(cells[1]) for cells in rows):
        warn_if_too_short(file, source, purpose, "GMT, with descriptions in column 2")
    for line, (label, *rest) in table.rows(from_top=True):
        if len(rest) == 1 and label and purpose.keeps_empty:
            yield Pair("", label)
            continue
        if len(rest) < 2 or not label:
            table.skip(line, "a GMT line needs a set, a description and genes, separated by tabs")
            continue
        description, *genes = rest
        term, name = term_and_name(label)
        if GO_ID.fullmatch(description):
            term, name = description, label
        elif description.lower() not in MISSING and "://" not in description:
            name = name or description
        # Enrichr may write a gene with its weight, as TP53,1.0.
        yield Pair([gene.removesuffix(",1.0") for gene in genes if gene], term, name)
