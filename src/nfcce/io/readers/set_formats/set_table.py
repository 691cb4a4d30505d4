"""A table with a column of genes and one of sets. A cell may list several of either."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

from nfcce.errors import option
from nfcce.io.readers import signatures
from nfcce.io.readers.cells import MISSING, Row
from nfcce.io.readers.document import Document
from nfcce.io.readers.kinds import refuse_other_kinds
from nfcce.io.readers.layout import data_lines, has_known_name
from nfcce.io.readers.pairs import Pair, Role, namespace_of, split_terms
from nfcce.io.readers.set_formats.columns import Columns, split_genes
from nfcce.io.readers.signatures import Match
from nfcce.io.readers.table import Table
from nfcce.io.sources import SetSource

SAMPLE_ROWS, SAMPLE_SIZE = 20_000, 2**22  # Enough that a sorted or sparse column shows its kind.
# WGCNA's grey and CEMiTool's Not.Correlated hold the leftovers.
UNASSIGNED = {"-1", "unassigned", "unclustered", "noise", "grey", "not.correlated"}
DETAILS = {
    "evidence": ("evidence", "evidence code", "go term evidence code"),
    "namespace": ("namespace", "go domain", "aspect", "ontology", "category"),
    "taxon": ("tax id", "taxon", "taxon id"),
    "qualifier": ("qualifier",),
}
# As CORUM names them.
TAXA = {"Human": "9606", "Mouse": "10090", "Rat": "10116", "Bovine": "9913", "Pig": "9823"}
TAXA |= {"Rabbit": "9986", "Dog": "9615", "Hamster": "10029", "Mammalia": "40674"}


def recognises(document: Document) -> bool:
    return True


def signature(document: Document) -> Match | None:
    # MCODE's prose may have more lines than the table below it.
    if all(line.count("\t") > 3 for line in data_lines(document.head)[-2:]):
        document.source = replace(document.source, delimiter=document.source.delimiter or "tab")
    return signatures.match(document, Path(__file__).with_name("signatures.toml"))


def read(document: Document, source: SetSource, role: Role) -> Iterator[Pair]:
    refuse_other_kinds(document, role.name)
    table = document.table
    match = signature(document) or _plain(document)
    if table.width < 2:
        kind = "modules" if role.partition else "terms"
        raise document.error(
            f"{role.name} need a column of genes and a column of {kind}, and this has one column. "
            f"If there are more, set {option('delimiter')}."
        )
    rows = table.rows(comments="membership" not in match.roles)
    sample = _take_sample(rows)
    if not sample:
        return
    columns = Columns(table, sample, role)
    roles, terms = _assign(columns, match, source)
    if roles.get("membership") is not None and terms != [table.find("module")]:
        match, _ = Match("a table", {}, {}), roles.pop("membership")
    parts = {"genes": [roles["gene"]], role.name if role.partition else "sets": terms}
    parts |= {part: [roles[key]] for key, part in SHOWN.items() if key in roles}
    said = (f"{part} from {' and '.join(map(table.describe, at))}" for part, at in parts.items())
    document.notes.read_as(document.name, f"{match.label}: {', '.join(said)}")
    yield from _pairs(chain(sample, rows), columns, roles, terms, match.entry, document)


SHOWN = {"symbols": "their symbols", "name": "the sets' names", "taxon": "organisms"}


def _plain(document: Document) -> Match:
    """nfcce's own table of modules, or else a table that is known only by what it holds."""
    table = document.table
    _name_rows_as_r_does(document)
    gene, module, membership = (table.find(name) for name in ("gene", "module", "membership"))
    if gene is None or module is None or (membership is None and table.width > 2):
        return Match("a table", {}, {})
    roles = {"gene": gene} | ({} if membership is None else {"membership": membership})
    entry = {"sets": [{"term": "module"}], "unassigned": ["0"], "ours": True}
    return Match("a table" if membership is None else "nfcce's modules", roles, entry)


def _name_rows_as_r_does(document: Document) -> None:
    """write.table leaves the column of row names out of its header, which may be just "x"."""
    table = document.table
    first, *below = table.top
    if not below or table.header not in ([], first.cells):
        return
    named = table.header or first.cells == ["x"] or has_known_name(first.cells)
    widths = {len(row.cells) for row in below}
    if widths == {len(first.cells) + 1} and (named or document.head.startswith('"')):
        table.set_header(Row(first.line, ["", *first.cells]))


def _take_sample(rows: Iterator[Row]) -> list[Row]:
    sample, size = [], 0
    for row in rows:
        sample.append(row)
        size += sum(map(len, row.cells)) + 4 * len(row.cells)
        if len(sample) == SAMPLE_ROWS or size > SAMPLE_SIZE:
            break
    return sample


def _assign(columns: Columns, match: Match, source: SetSource) -> tuple[dict[str, int], list[int]]:
    """The columns' roles, and those of sets: as the user or the signature says, or guessed."""
    table, role = columns.table, columns.role
    found = {} if role.partition else {key: table.find(*names) for key, names in DETAILS.items()}
    roles = {key: at for key, at in found.items() if at is not None} | match.roles
    given = {
        key: table.position(column, role.setting(f"{key}_column"))
        for key in ("gene", "term", "name")
        if (column := getattr(source, f"{key}_column")) is not None
    }
    if "term" not in given:
        choices = (_locate(table, choice) for choice in match.entry.get("sets", []))
        chosen = next((choice for choice in choices if choice.get("term") in columns.values), None)
        if "sets" in match.entry and not (chosen or role.partition):
            raise _no_sets(columns, match)
        roles |= chosen or {}
    roles |= given
    if "gene" in given:
        roles.pop("symbols", None)
    else:
        split = _splitter(match.entry, role, lists=role.known is not None)
        best = columns.genes(split, roles.get("gene"), roles.get("term"))
        if best not in (roles.get("gene"), roles.get("symbols")):
            roles.pop("symbols", None)
        if best != roles.get("symbols"):
            roles["gene"] = best
    if "term" in roles:
        terms = [roles["term"]]
    else:
        terms = columns.terms(roles["gene"], by_name_only=bool(match.entry))
    if roles["gene"] in terms:
        raise columns.error(
            f"{table.describe(terms[0])} cannot hold both genes and sets. {role.cure}"
        )
    guessed = not (match.entry or role.partition or "name" in roles)
    if guessed and (name := columns.name(roles["gene"], terms[0])) is not None:
        roles["name"] = name
    return roles, terms


def _no_sets(columns: Columns, match: Match) -> Exception:
    return columns.error(f"this is {match.label}, but no gene has a set. {columns.role.cure}")


def _locate(table: Table, choice: dict[str, str | int]) -> dict[str, int]:
    """A position may lie past the table's width, as InterProScan leaves out empty last cells."""
    found = {
        key: column - 1 if isinstance(column, int) else table.find(*column.split("|"))
        for key, column in choice.items()
    }
    return {key: at for key, at in found.items() if at is not None}


def _splitter(entry: dict[str, Any], role: Role, lists: bool) -> Callable[[str], list[str]]:
    trim, separator = entry.get("trim", {}).get("gene"), entry.get("separator")

    def split(cell: str) -> list[str]:
        if role.knows(cell):  # Yeast has a gene called ARG5,6.
            return [cell]
        if separator:
            genes = re.split(separator, re.sub(trim, "", cell) if trim else cell)
            return [gene.strip() for gene in genes if gene.strip()] or [""]
        return (split_genes(cell) or [""]) if lists and "roles" not in entry else [cell]

    return split


def _pairs(
    rows: Iterator[Row],
    columns: Columns,
    roles: dict[str, int],
    terms: list[int],
    entry: dict[str, Any],
    document: Document,
) -> Iterator[Pair]:
    table, role, ours = columns.table, columns.role, "ours" in entry
    lists = role.known is not None or columns.lists_genes(roles["gene"], terms[0])
    split = _splitter(entry, role, lists)
    unnamed = columns.unnamed(roles["gene"], "membership" in roles)
    unassigned = UNASSIGNED | MISSING | set(entry.get("unassigned", []))
    branches = {at: namespace_of(columns.names.get(at, "")) for at in terms}
    trim, until, not_genes = (
        entry.get("trim", {}).get("term"),
        entry.get("until"),
        entry.get("not_genes"),
    )
    tally, width = Counter[str](), max(*roles.values(), *terms) + 1
    for line, cells in rows:
        if until and re.fullmatch(until, cells[0]):
            break
        if len(cells) > table.width and table.delimiter != "\t":
            table.skip(line, f"the row has {len(cells)} cells, and the table {table.width} columns")
            continue
        cells += [""] * (width - len(cells))
        row = {key: cells[at] for key, at in roles.items()}
        sets = []
        for at in terms:
            for label in _labels(re.sub(trim, "", cells[at]) if trim else cells[at]):
                tally["zeros"] += label == "0"
                if label.lower() not in unassigned:
                    sets += [(term, name, branches[at]) for term, name in split_terms(label)]
        tally["rows with no set"] += not sets
        taxon = row.get("taxon", "")
        membership = (
            _parse_membership(row.get("membership", ""), line, document) if ours and sets else None
        )
        for gene in split(row["gene"]):
            if not_genes and re.fullmatch(not_genes, gene):
                tally["members that are not genes skipped"] += 1
                continue
            for symbol, *synonyms in _symbols(row.get("symbols", "")):
                for term, name, branch in sets or [("", "", "")]:
                    yield Pair(
                        "" if gene in unnamed else gene,
                        term,
                        name if row.get("name", "") in ("", "-") else row["name"],
                        row.get("evidence", ""),
                        row.get("namespace") or branch,
                        TAXA.get(taxon.title(), taxon),
                        row.get("qualifier", ""),
                        symbol,
                        "|".join(synonyms),
                        membership,
                    )
    zeros = tally.pop("zeros", 0)
    if role.partition:
        del tally["rows with no set"]  # They stay, as genes in no module.
    for what, number in tally.items():
        document.count(what, number)
    if zeros and ours and "membership" not in roles:
        reading = (
            "means none, as in nfcce's own tables. If it is a module, call the column `cluster`"
        )
        document.notes.warn(f"{document.path}: the label 0 ({zeros:,} genes) {reading}.")
    elif zeros and role.partition and "0" not in unassigned:
        reading = "is read as a module, since many tools count from 0. If it means none, write -1"
        document.notes.warn(f"{document.path}: the label 0 ({zeros:,} genes) {reading}.")


def _labels(cell: str) -> list[str]:
    if cell.endswith(".0") and re.fullmatch(r"-?\d+\.0", cell):  # As pandas writes gappy integers.
        return [cell[:-2]]
    if re.fullmatch(r"(Cluster )?\d+([|, ]+(Cluster )?\d+)+", cell):  # A list in Cytoscape.
        return re.findall(r"(?:Cluster )?\d+", cell)
    return [cell]


def _symbols(cell: str) -> list[list[str]]:
    """In UniProt, each gene of a protein with its synonyms: 'H4C1 H4/A; H4C2'."""
    return [names for gene in cell.split(";") if (names := gene.split())] or [[""]]


def _parse_membership(cell: str, line: int, document: Document) -> float:
    try:
        if 0 <= (membership := float(cell.replace(",", ".") or 1)) <= 1:
            return membership
    except ValueError:
        pass
    raise document.error(f"the membership '{cell[:40]}' must be a number from 0 to 1.", line)
