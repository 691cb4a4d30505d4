"""Sets of genes as a GMT, for enrichment tools."""

from collections.abc import Iterable

from nfcce.io.files import StrPath, write_text


def write_gmt(path: StrPath, sets: Iterable[tuple[str, str | None, list[str]]]) -> None:
    """Write a line for each set: its name, its description and its genes."""
    # GMT has no quoting, and some readers drop an empty description and so lose a gene.
    rows = ((name, description or "na", *genes) for name, description, genes in sets)
    write_text(path, "".join("\t".join(" ".join(x.split()) for x in row) + "\n" for row in rows))
