"""The gene lists: their verdicts, candidates and modules."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from nfcce.analysis.record import Analysis
from nfcce.io.outputs import CANDIDATES, LIST_MODULES, LISTS, CandidateRow, ListModuleRow, ListRow
from nfcce.io.report_tables import (
    CANDIDATES_DRAWN,
    EDGES_DRAWN,
    LAYER_SIZES,
    LIST_MEMBERS,
    LIST_NETWORKS,
    LIST_RULES,
    LISTS_DRAWN,
    ListNetworkRow,
)
from nfcce.report.encoding import Item, compact, encode_edges, rounded
from nfcce.scores.enrichment import FALSE_DISCOVERY_RATE

# All the lists share these many candidates, so that thousands of lists still make a small page.
CANDIDATES_NAMED, CANDIDATES_DESCRIBED = 100_000, 10_000
FEWEST_DESCRIBED = 3  # For each list.
MODULES_NAMED, LISTS_NAMED = 5, 4  # In the findings about a table of results.
VERBS = {"up": "rise", "down": "fall"}


def findings(analysis: Analysis) -> Iterator[str]:
    lists = analysis.rows(LISTS)
    if len(lists) == 1:
        yield f"{lists[0].list}: {lists[0].verdict}"
    elif lists:
        verdicts = Counter(row.coherent for row in lists)
        untested = f" {verdicts[None]:,} could not be tested." if verdicts[None] else ""
        yield (
            f"The network ties together {verdicts[True]:,} of the {len(lists):,} gene lists more "
            f"closely than random lists.{untested}"
        )
    yield from _rising_and_falling(analysis)


def _rising_and_falling(analysis: Analysis) -> Iterator[str]:
    """Name the modules that the first lists of a table of results fall into."""
    enriched = [x for x in analysis.rows(LIST_MODULES) if x.q <= FALSE_DISCOVERY_RATE]
    for name, direction, _ in analysis.rows(LIST_RULES)[:LISTS_NAMED]:
        modules = [x for x in enriched if x.list == name]
        verb, label = VERBS[direction], name.removesuffix(direction).strip()
        where = f" in {label}" if label else ""
        if not modules:
            yield f"No module {verb}s{where}."
            continue
        shown = [x.module + (f" ({x.name})" if x.name else "") for x in modules[:MODULES_NAMED]]
        more = f", and {len(modules) - len(shown):,} more" if modules[MODULES_NAMED:] else ""
        yield f"Modules that {verb}{where}: {', '.join(shown)}{more}."


def methods_text(analyses: Sequence[Analysis]) -> Iterator[str]:
    if any(LISTS in each for each in analyses):
        yield (
            "Candidates for a gene list were ranked from the layers and the list alone. A list is "
            "called coherent if its held-out members are recovered better than those of random "
            "lists of the same size and degrees. Its overlap with each module was tested against "
            "genes of the same degrees and main layers."
        )
    for rule in dict.fromkeys(row.rule for each in analyses for row in each.rows(LIST_RULES)):
        yield f"From a table of results, the lists up and down are {rule}"


def add_page_data(analysis: Analysis, page: dict[str, Any]) -> None:
    candidates, modules = defaultdict(list), defaultdict(list)
    for candidate in analysis.rows(CANDIDATES):
        candidates[candidate.list].append(candidate)
    for module in analysis.rows(LIST_MODULES):
        modules[module.list].append(module)
    networks = {row.name: row for row in analysis.rows(LIST_NETWORKS)}
    layers = [row.layer for row in analysis.rows(LAYER_SIZES)]
    rules = {
        row.name: {"change": VERBS[row.direction], "rule": row.rule}
        for row in analysis.rows(LIST_RULES)
    }
    members = dict(analysis.rows(LIST_MEMBERS))
    count = max(len(analysis.rows(LISTS)), 1)
    described = min(max(CANDIDATES_DESCRIBED // count, FEWEST_DESCRIBED), CANDIDATES_DRAWN)
    named = max(CANDIDATES_NAMED // count, CANDIDATES_DRAWN)
    lists = []
    for row, more in zip(analysis.rows(LISTS), LISTS.more_cells(analysis.tables), strict=True):
        shares = {layer: share for layer, share in zip(layers, more, strict=True) if share}
        name, network = row.list, networks.get(row.list)
        most = CANDIDATES_DRAWN if network else described
        # What an earlier release stored names at most the members that are in a module.
        genes = members.get(name, [gene for x in modules[name] for gene in x.genes or ()])
        lists.append(
            _item(row, shares, network, genes, most)
            | _candidates(candidates[name], most, named)
            | _overlaps(row, modules[name], most)
            | rules.get(name, {})
        )
    page["listsDrawn"], page["listEdgesDrawn"] = LISTS_DRAWN, EDGES_DRAWN
    # Coherent lists come first, and of those the ones that are drawn.
    page["lists"] = sorted(lists, key=lambda item: (not item.get("coherent"), not item["members"]))


def _item(
    row: ListRow,
    shares: dict[str, float],
    network: ListNetworkRow | None,
    genes: list[str],
    most: int,
) -> Item:
    """Return a list's verdict, members and picture."""
    drawn, edges = (network.members, network.edges) if network else ([], {})
    test = {key: round(x, 4) for key, x in row._asdict().items() if isinstance(x, float)}
    shares = dict.fromkeys(edges, 0) | shares
    return compact(row._asdict() | test, without=("list",)) | {
        "id": row.list,
        "unmatched": row.unmatched[: 5 * most],
        "unmatchedCount": len(row.unmatched),
        "members": drawn,
        "otherMembers": sorted(set(genes) - set(drawn)),
        "layers": [[x, rounded(shares[x]), encode_edges(edges.get(x, ()))] for x in shares],
    }


def _candidates(rows: list[CandidateRow], described: int, named: int) -> Item:
    """Describe the best candidates, name the next ones, and count them all."""
    return {
        "candidates": [compact(x._asdict(), without=("list",)) for x in rows[:described]],
        "otherCandidates": [x.gene for x in rows[described:named]],
        "candidateCount": len(rows),
    }


def _overlaps(row: ListRow, modules: list[ListModuleRow], most: int) -> Item:
    """List the modules that hold more members than by chance, and count all that hold any."""
    enriched = [x for x in modules if row.matched == 1 or x.q <= FALSE_DISCOVERY_RATE]
    return {
        "modules": [
            {"module": x.module, "name": x.name, "shared": x.shared, "q": float(f"{x.q:.3g}")}
            for x in enriched[:most]
        ],
        "enrichedCount": len(enriched),
        "moduleCount": len(modules),
    }
