"""The predicted protein complexes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from nfcce.analysis.record import Analysis
from nfcce.io.outputs import ACTIVITY, COMPLEX_MEMBERS, COMPLEX_SUMMARY
from nfcce.io.report_tables import OF_COMPLEXES
from nfcce.report.sections.modules import items
from nfcce.report.text import counted

HIGH_SCORE = 0.95


def findings(analysis: Analysis) -> Iterator[str]:
    complexes, has_expression = analysis.rows(COMPLEX_SUMMARY), ACTIVITY in analysis
    if not complexes:
        if COMPLEX_SUMMARY in analysis and not has_expression:  # In tables alone, none is sought.
            yield "No complex stands out from what rewired layers yield."
        return
    if analysis.alarms:
        confidence = "Given the warning above, there is no telling how many are real."
    elif high := sum(row.score >= HIGH_SCORE for row in complexes):
        confidence = (
            f"For every 20 of the {high:,} that score {HIGH_SCORE} or more, rewired layers yield 1."
        )
    else:
        confidence = f"None scores {HIGH_SCORE} or more against rewired layers."
    if has_expression:
        confidence += " Co-expression alone shows no binding."
    memberships = Counter(row.gene for row in analysis.rows(COMPLEX_MEMBERS))
    yield (
        f"{len(memberships):,} genes are in {counted(len(complexes), 'predicted complex')}, and "
        f"{sum(n > 1 for n in memberships.values()):,} of them in more than one. {confidence}"
    )


def methods_text(analyses: Sequence[Analysis]) -> Iterator[str]:
    if not any(each.rows(COMPLEX_SUMMARY) for each in analyses):
        return
    yield "Complexes are overlapping, cohesive sets of genes in the weighted sum of the layers."
    if any(each.alarms for each in analyses):
        yield (
            "Their scores compare them with those of layers rewired at the same degrees, which "
            "is too weak a null for these data."
        )
    else:
        yield (
            "A complex's score is 1 minus a false discovery rate, estimated by the same "
            "search in layers rewired at the same degrees."
        )


def add_page_data(analysis: Analysis, page: dict[str, Any]) -> None:
    page["complexes"] = list(items(analysis, OF_COMPLEXES))
