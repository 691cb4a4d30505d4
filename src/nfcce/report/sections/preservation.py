"""Fixed modules in a second cohort: which of them are preserved."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from nfcce.analysis.expression.preservation import DRAWS, MOST_GENES, PRESERVED
from nfcce.analysis.record import Analysis
from nfcce.io.outputs import HUBS, MODULE_SUMMARY, PRESERVATION
from nfcce.methods.citations import FDR
from nfcce.report.encoding import compact
from nfcce.report.text import counted
from nfcce.scores.enrichment import FALSE_DISCOVERY_RATE


def findings(analysis: Analysis) -> Iterator[str]:
    """Count each table's verdicts, and the modules that have none."""
    by_table: dict[str, Counter[str]] = defaultdict(Counter)
    for row in analysis.rows(PRESERVATION):
        by_table[row.table][row.verdict] += 1
    for table, verdicts in by_table.items():
        untested = len(analysis.rows(MODULE_SUMMARY)) - verdicts.total()
        yield (
            f"Preserved in “{table}”: {verdicts['preserved']:,} of "
            f"{counted(verdicts.total(), 'module')}, whose genes correlate far better there than "
            f"random genes do. The evidence is weak for {verdicts['weak']:,}, and there is none "
            f"for {verdicts['not preserved']:,}."
        ) + f" Another {untested:,} had under two genes there to test." * bool(untested)


def methods_text(analyses: Sequence[Analysis]) -> Iterator[str]:
    """Describe the test of preservation."""
    if any(PRESERVATION in each for each in analyses):
        yield (
            "The modules were fixed beforehand. To test their preservation, the mean absolute "
            f"correlation of each module's genes ({MOST_GENES:,} at most) was compared with that "
            f"of {min(DRAWS.values()):,} to {max(DRAWS.values()):,} random sets of as many genes "
            "in the same samples, with an exponential tail for the smallest p-values. A module is "
            f"called preserved at a false discovery rate of {PRESERVED:.1%}, and weak at "
            f"{FALSE_DISCOVERY_RATE:.0%} [{FDR}]."
        )


def add_page_data(analysis: Analysis, page: dict[str, Any]) -> None:
    """Give each module its tests. If no layer ranks its genes, put its hubs first."""
    if PRESERVATION not in analysis:
        return
    modules = {module["id"]: module for module in page["modules"]}
    for test in analysis.rows(PRESERVATION):
        row = compact(test._asdict(), without=("module",))
        modules[test.module].setdefault("preservation", []).append(row)
    hubs = defaultdict(list)
    for hub in [] if page["layerCount"] else analysis.rows(HUBS):
        hubs[hub.module].append(hub.gene)
    for name, genes in hubs.items():
        members = list(dict.fromkeys(genes + modules[name]["members"]))
        modules[name] |= {"members": members, "ranked": True}
