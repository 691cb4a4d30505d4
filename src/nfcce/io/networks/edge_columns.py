"""Decide whether two columns hold the two genes of edges, by their names and their cells."""

import re
from collections.abc import Sequence
from itertools import combinations

from nfcce.data.gene_ids import KINDS, examples
from nfcce.errors import option
from nfcce.io.networks.weights import WEIGHT_WORDS
from nfcce.io.tables.input_file import InputFile
from nfcce.io.tables.sniff import is_mostly, is_numeric, spaced_words, words
from nfcce.io.tables.table import InputTable

OPPOSITES = {
    ("a", "b"),
    ("1", "2"),
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("bait", "prey"),
    ("query", "array"),
    ("tf", "target"),
    ("regulator", "target"),
}
GENE_WORDS = re.compile(
    r"gene|prot|node|vertex|interactor|partner|entrez|symbol|source|target|bait|prey|regulat|"
    r"\b(ids?|from|to|src|dst|tf|query)\b"
)
MAX_COMPARED = 50  # Columns.
FEW_ROWS = 6  # In fewer, a pattern may be chance.

# What a column may hold in place of genes: patterns for its name and its cells, and a hint.
OTHER_CONTENT = {
    "modules": (
        "modules?|clusters?|community|membership|colou?rs?|partition",
        r"(?i:module|mod|cluster|clust|community|comm|group)[ ._-]?\d+$|(ME?|C)\d+$|"
        r"(ME)?(turquoise|blue|brown|yellow|green|red|black|pink|magenta|purple|gr[ae]y)$",
        "Give it to `nfcce score` as the modules.",
    ),
    "terms or sets": (
        "go|terms?|pathways?|complex(es)?|sets?|geneset|kegg|annotations?|function|disease|"
        "phenotype|category",
        r"(GO|HP|MP|DOID|MONDO|EC|path|ko):|R-[A-Z]{3}-\d|CPX-\d|(IPR|PF|K|ko|map|hsa|mmu)\d{5}|"
        r"(HALLMARK|KEGG|REACTOME|GOBP|GO)_|(?i:complex|pathway|set|term)[ ._-]?\d+$",
        "Give it as the annotations, or as a reference.",
    ),
    "samples": (
        "samples?|condition|tissue|time|cell",
        r"(?i:sample)[ ._-]?\d+$|(GSM|SRR|ERR)\d{4}",
        f"Give a table of genes by samples as {option('expression')}.",
    ),
    "facts about each gene": (
        "description|degree|type|biotype|class|group|label|family|chr|chrom|chromosome|start|"
        "suid|length|count|alias|synonyms?|organism|species|status|location|localization",
        r"\S*[A-Za-z]\S* .*[a-z]{3}",
        "Give the table of edges that goes with it.",
    ),
}


def named_gene_columns(table: InputTable, free: Sequence[int]) -> tuple[int, int] | None:
    """Return the first two of the `free` columns with opposite names, such as from and to."""
    names = {i: words(table.header[i]) for i in free[:MAX_COMPARED] if table.header}
    for a, b in combinations(names, 2):
        # Samples are called S1 and S2 too.
        if _are_opposite(names[a], names[b]) and (
            GENE_WORDS.search(" ".join(names[a]))
            or not is_numeric(table.values(b))
            or (a == free[0] and is_numeric(table.values(a)))
        ):
            # V1 and V2 are what R calls any columns.
            return None if (a, b) == tuple(free[:2]) and names[a][0] in ("v", "x") else (a, b)
    return None


def _are_opposite(first: list[str], second: list[str]) -> bool:
    """Tell whether two names differ only by a pair of opposites, as gene_a and gene_b do."""
    differing = tuple(
        " ".join(w for w in x if w not in y) for x, y in [(first, second), (second, first)]
    )
    return (differing in OPPOSITES or differing[::-1] in OPPOSITES) and not (
        set(first) & set(WEIGHT_WORDS)
    )


def overlap(first: Sequence[str], second: Sequence[str]) -> float:
    """Return the share of the smaller column's distinct values that are in the other."""
    return len(set(first) & set(second)) / max(min(len(set(first)), len(set(second))), 1)


def check_gene_columns(
    file: InputFile, a: int, b: int, first: Sequence[str], second: Sequence[str]
) -> None:
    """Raise an error if the whole of two columns shows that the table is not a network."""
    if reason := why_not_edges(file.table, a, b, first, second):
        raise file.error(
            f"this does not look like a network: {reason} If the rows are edges after all, set "
            f"{option('columns')} to {a + 1},{b + 1} and add the column of weights, if any."
        )


def why_not_edges(
    table: InputTable, a: int, b: int, first: Sequence[str], second: Sequence[str]
) -> str | None:
    """Return the reason why two columns are not the genes of edges, or None if they may be.

    Sharing no gene is not a reason by itself, since a network may be bipartite.
    """
    if not first or not second:
        return None
    shared, numbers = overlap(first, second), is_numeric(first) and is_numeric(second)
    for at, cells, others in ((b, second, first), (a, first, second)):
        column = f"{table.describe(at)} ({examples(cells)})"
        name = spaced_words(table.header[at]) if table.header else ""
        for what, (names, pattern, hint) in OTHER_CONTENT.items():
            # Numbered genes and numbered modules overlap by chance.
            by_name = re.search(rf"\b({names})\b", name) and (shared < 0.2 or numbers)
            by_cells = not shared and _mostly(pattern, cells) and not _mostly(pattern, others)
            if (by_name and not re.search("gene$|symbol|target", name)) or by_cells:
                return f"{column} holds {what}, not genes. {hint}"
        if not shared and is_numeric(cells) and not is_numeric(others):
            small = _mostly(r"-?\d{1,3}$", cells)
            if small or len(set(others)) == len(others):
                return f"{column} holds numbers, as of modules or counts, and the other end names."
    if len(first) < FEW_ROWS or (shared > 0.2 and not numbers):
        return None
    column, values = f"{table.describe(b)} ({examples(second)})", set(second)
    counted = len(values) > 1 and values <= set(map(str, range(-1, len(values) + 1)))
    if len(set(first)) == len(first) >= 2 * len(values) and (not shared or counted):
        return f"each gene has one row, and {column} sorts them into groups, as modules do."
    pairs = set(zip(first, second, strict=False))
    one_to_one = FEW_ROWS <= len(pairs) <= 1.25 * min(len(set(first)), len(values)) and not shared
    kinds = (_mostly(f"({x})$", first) != _mostly(f"({x})$", second) for x in KINDS.values())
    if one_to_one and (table.header or any(kinds)):
        hint = f"Give a table of ids as {option('mapping')}."
        return f"{column} seems to give each gene a second name. {hint}"
    return None


def _mostly(pattern: str, cells: Sequence[str]) -> bool:
    return is_mostly(re.compile(pattern).match, set(cells))
