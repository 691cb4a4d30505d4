"""Read modules: nfcce's own table, or the output of another tool."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nfcce.data.gene_ids import examples, natural_order, warn_of_dates
from nfcce.data.notes import Notes
from nfcce.data.partition import Partition, by_falling_size
from nfcce.io.files import StrPath
from nfcce.io.readers.cells import MISSING
from nfcce.io.readers.document import Document
from nfcce.io.readers.kinds import refuse_other_kinds
from nfcce.io.readers.layout import is_numeric, words
from nfcce.io.readers.set_formats import gmt, json_sets
from nfcce.io.readers.table import Table
from nfcce.io.sources import SetSource, Source

MODULE_WORDS = re.compile(r"\b(module|cluster|community|group|partition|complex|label|colou?r)s?\b")
GENE_WORDS = re.compile(r"\b(gene|protein|node|symbol|orf|name|member)s?\b")
UNASSIGNED = MISSING | {"-1", "unassigned", "noise", "grey"}  # WGCNA's grey holds the leftovers.


class _Member(NamedTuple):
    gene: str
    module: str | None
    membership: float = 1.0


def read_modules(path: StrPath, notes: Notes | None = None) -> tuple[Partition, list[str]]:
    """Return the modules, with genes sorted, and the name that the file gives each label."""
    document = Document(Source(path), Notes() if notes is None else notes)
    ours = not document.is_json and _is_ours(document.table)
    placed = _place(_read_members(document, ours), document)
    genes = sorted(placed)
    names = sorted({m.module for m in placed.values() if m.module is not None}, key=natural_order)
    if not names:
        raise document.error("no gene is in a module. Give a table of genes and their modules.")
    warn_of_dates(genes, str(path), document.notes)

    label_of = {name: label for label, name in enumerate(names)}
    labels = np.array([label_of.get(placed[gene].module or "", -1) for gene in genes])
    if not (ours and all(name.isdecimal() for name in names)):  # Our numbers stay as they are.
        labels = by_falling_size(labels)
        named = {label: placed[gene].module for gene, label in zip(genes, labels, strict=True)}
        names = [str(named[label]) for label in range(len(names))]
    membership = np.where(labels >= 0, [placed[gene].membership for gene in genes], 0.0)
    return Partition(genes, labels, membership), names


def _is_ours(table: Table) -> bool:
    gene, module, membership = (table.find(name) for name in ("gene", "module", "membership"))
    return None not in (gene, module) and (membership is not None or table.width == 2)


def _place(members: Iterator[_Member], document: Document) -> dict[str, _Member]:
    """Keep each gene in one module: the one it belongs to most firmly, or else the first."""
    placed: dict[str, _Member] = {}
    overlapping, repeats = set(), 0
    for member in members:
        earlier = placed.setdefault(member.gene, member)
        if earlier is member:
            continue
        if earlier.module == member.module or None in (earlier.module, member.module):
            repeats += 1
        else:
            overlapping.add(member.gene)
        if member.module and (not earlier.module or member.membership > earlier.membership):
            placed[member.gene] = member
    document.count("repeated genes merged", repeats)
    document.count("genes in several modules, kept in one", len(overlapping))
    if overlapping:
        document.notes.warn(
            f"{document.path}: the modules overlap in {len(overlapping):,} genes "
            f"({examples(overlapping)}). The scores need a partition, so each is kept in the "
            "module of its largest membership, or else in the first that lists it."
        )
    return placed


def _read_members(document: Document, ours: bool) -> Iterator[_Member]:
    if document.is_json:
        pairs = json_sets.read(document, SetSource(document.path), lambda name: False)
        return (_Member(pair.gene, pair.term) for pair in pairs)
    refuse_other_kinds(document, "modules")
    if gmt.is_certain(document):
        return (_Member(pair.gene, pair.term) for pair in gmt.pairs(document))
    if _has_a_module_per_line(document):
        rows = enumerate(document.table.rows(from_top=True), 1)
        return (_Member(gene, str(n)) for n, row in rows for gene in row.cells if gene)
    return _read_table(document, ours)


def _has_a_module_per_line(document: Document) -> bool:
    """As MCL writes them: rows are long or ragged, and unlike labels, genes seldom repeat."""
    rows = [row.cells for row in document.table.top]
    cells = [cell for row in rows for cell in row]
    if document.table.header or max(map(len, rows)) < 3:
        return False
    if any(re.fullmatch(r"[01]\.\d+", cell) for cell in cells):
        return False
    return len({len(row) for row in rows}) > 2 or len(set(cells)) > 0.9 * len(cells)


def _read_table(document: Document, ours: bool) -> Iterator[_Member]:
    table = document.table
    gene, module = _find_columns(document)
    firmness = table.find("membership") if ours else None
    lists = table.header and words(table.header[gene])[-1:] in (["genes"], ["members"])
    zeros = 0
    for line, cells in table.rows(comments=firmness is None):
        cells += [""] * (table.width - len(cells))
        if not cells[gene]:
            raise document.error("the row has no gene. Mend or delete it.", line)
        name = re.sub(r"^(-?\d+)\.0$", r"\1", cells[module])  # As pandas writes gappy integers.
        zeros += name == "0"
        if name.lower() in UNASSIGNED or (ours and name == "0"):
            yield _Member(cells[gene], None)
        elif lists:
            yield from (_Member(g, name) for g in re.findall(r"[^\s,;|]+", cells[gene]))
        else:
            membership = "" if firmness is None else cells[firmness]
            yield _Member(cells[gene], name, _parse_membership(membership, line, document))

    if zeros and firmness is None:
        reading = (
            "means none, as in nfcce's own tables. If it is a module, call the column `cluster`"
            if ours
            else "is read as a module, since many tools count from 0. If it means none, write -1"
        )
        document.notes.warn(f"{document.path}: the label 0 ({zeros:,} genes) {reading}.")


def _parse_membership(cell: str, line: int, document: Document) -> float:
    try:
        if 0 <= (membership := float(cell.replace(",", ".") or 1)) <= 1:
            return membership
    except ValueError:
        pass
    raise document.error(f"the membership '{cell[:40]}' must be a number from 0 to 1.", line)


def _find_columns(document: Document) -> tuple[int, int]:
    """The positions of the genes and of the modules."""
    table = document.table
    used = [i for i in range(table.width) if table.values(i)]
    if len(used) < 2:
        raise document.error("modules need a column of genes and a column of modules.")
    names = {i: " ".join(words(table.header[i])) for i in used if table.header}
    modules = [i for i, name in names.items() if MODULE_WORDS.search(name)]
    genes = [i for i, name in names.items() if GENE_WORDS.search(name) and i not in modules]
    if len(used) > 2 and not names.get(0, True) and is_numeric(table.values(0)):
        used = used[1:]  # Row numbers.
    # Without names, the genes are the column that repeats itself less.
    varied = sorted(used[:2], key=lambda i: -len(set(table.values(i))))
    gene = next(i for i in genes + varied + used if i not in modules[:1])
    modules.sort(key=lambda i: "label" in names[i])  # In Gephi's tables a label is a node's name.
    return gene, next(i for i in modules + used if i != gene)
