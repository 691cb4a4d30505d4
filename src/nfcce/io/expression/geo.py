"""Read GEO's series matrix: lines about the series and its samples, then a table of probes."""

import re
from collections import defaultdict

from nfcce.io.tables.cells import split_rows
from nfcce.io.tables.clues import delimiters_in
from nfcce.io.tables.input_file import InputFile

LABEL = "a GEO series matrix"
NO_VALUES = (
    "this series matrix holds no values, as is usual for sequencing. "
    "Give the table of counts from the series' supplementary files, and this file as the samples."
)


def recognises(file: InputFile) -> bool:
    """Look for the lines about a series. A SOFT file has them too, but with an equals sign."""
    return bool(
        re.search(r'(?m)^"?!(Series|Sample|series_matrix)_[\w/-]*+(?! =)', file.head[:20_000])
    )


def sample_columns(file: InputFile) -> list[tuple[str, list[str]]]:
    """Return the samples' names, sources and characteristics, as named columns."""
    fields: list[tuple[str, list[str]]] = []
    for number, line in file.lines():
        if line.lstrip('"').startswith("!series_matrix_table_begin"):
            break
        if line.lstrip('"').startswith("!Sample_"):
            delimiter = re.sub(r'^[\w!"]+', "", line)[:1] or "\t"
            file.takes_options(LABEL, delimiter=delimiters_in(delimiter))
            # Without its mark the line is no comment, so its quotes are heeded.
            line = line.replace("!Sample_", "", 1)
            for _, (name, *cells) in split_rows(line, number, delimiter, delimiter != "\t"):
                fields.append((name, cells))
    count = max((len(cells) for _, cells in fields), default=0)
    columns = defaultdict[str, list[str]](lambda: [""] * count)
    for field, cells in fields:
        for at, cell in enumerate(cells):
            if field.startswith("characteristics") and cell:
                # Where a sample lacks one, the rest move up: only the tag tells which this is.
                tag, colon, value = cell.partition(":")
                name, value = (tag.strip(), value.strip()) if colon else ("characteristics", cell)
                name += "" if field.endswith("ch1") else f" ({field[-3:]})"
                columns[name][at] = "; ".join(filter(None, [columns[name][at], value]))
            elif field in ("geo_accession", "title", "description", "source_name_ch1"):
                name = field.removesuffix("_ch1")
                columns[name][at] = columns[name][at] or cell
    return list(columns.items())
