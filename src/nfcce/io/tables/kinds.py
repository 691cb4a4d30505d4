"""Recognise a valid file of the wrong kind, before it is misread as a table."""

import re

from nfcce.io.tables.input_file import InputFile

_CELL = r"(?:[^\t\n]*+\t)"

# For each kind of file: a pattern for the start of a line, and a hint for the user.
FILE_KINDS = {
    "a GPAD file": (
        rf"!\s*gpad?-version|{_CELL}{{3}}GO:\d+\t[^\t\n]*\tECO:",
        "It has no gene symbols: use the GAF of the same release.",
    ),
    "a GPI file": (r"!\s*gpi-version", "It has no annotations: use the GAF beside it."),
    "a GAF": (
        rf"!\s*gaf-version|{_CELL}{{4}}GO:\d+\t{_CELL}{{3}}[PFC]\t",
        "Give it as the annotations.",
    ),
    "a GEO SOFT file": (
        r"\^(DATABASE|SERIES|PLATFORM|SAMPLE|DATASET) = ",
        "Download the series matrix file, or a supplementary table, from the series' page.",
    ),
    "a GFF file": (r"##gff-version", "From InterProScan or eggNOG-mapper, give the table instead."),
    "a gene2go file": (r"#tax_id\tGeneID\tGO_ID", "Give it as the annotations."),
    "an OBO ontology": (r"format-version:|\[Term\]", "Give it as the ontology."),
    "a drawing in Trivial Graph Format": (r"\d+ [A-Za-z].*\n#\n\d+ \d+\b", "Export GraphML."),
    "a PSI-MITAB file": (rf"{_CELL}{{9}}taxid:", "Give it as a layer."),
}


def refuse_other_kinds(file: InputFile, wanted: str) -> None:
    """Raise an error that names the file's kind, if it is not the table that is `wanted`.

    The readers of plain tables call this, since they are tried last and would take anything.
    """
    lines = f"\n{file.head[:20_000]}"
    for kind, (pattern, hint) in FILE_KINDS.items():
        if re.search(f"\n(?:{pattern})", lines):  # Much faster than to look for ^.
            raise file.wrong_kind(kind, wanted, hint)
    if file.is_json:
        raise file.error(f"this is JSON, which is not read as {wanted}. Export a table.")
