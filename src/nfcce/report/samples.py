"""What the page shows of the samples: each module's activity, and its mean in each group."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from nfcce.analysis.expression.activity import contrast, groups_of
from nfcce.analysis.record import Explanation
from nfcce.data.gene_ids import natural_order

LARGEST_LETTER = 3  # In standard deviations.


def as_letters(scores: np.ndarray) -> str:
    """Write each standard score as a character, in tenths from "^", which keeps the page small."""
    tenths = 10 * np.clip(scores, -LARGEST_LETTER, LARGEST_LETTER)
    return (ord("^") + tenths.round()).astype(np.uint8).tobytes().decode()


def expression_tables(explanation: Explanation) -> Iterator[dict[str, Any]]:
    """Describe each table's samples, its traits, and its modules by their numbers."""
    start = 1
    for view in explanation.views.get("expression", []):
        columns = slice(start, start := start + len(view["samples"]))
        traits = [_trait(name, values) for name, values in view["traits"].items()]
        groups = [_members(trait) for trait in traits]
        modules = {}
        for number, module in view["modules"].items():
            activity = np.array(explanation.tables["activity.tsv"].rows[int(number) - 1][columns])
            beyond = np.flatnonzero(abs(activity) > LARGEST_LETTER).tolist()
            modules[number] = {
                "table": view["name"],
                "genes": module["genes"],
                "activity": as_letters(activity),
                "extremes": [[at, round(activity[at], 1)] for at in beyond],
                "means": [(x @ activity / x.sum(axis=1)).round(2).tolist() for x in groups],
            }
        yield view | {"traits": traits, "modules": modules}


def _trait(name: str, values: list[Any]) -> dict[str, Any]:
    labels = np.array([value if isinstance(value, str) else "" for value in values])
    groups = groups_of(labels)
    if len(groups) > 2:  # No sign depends on their order.
        groups.sort(key=natural_order)
    return {"name": name, "values": values, "groups": groups, "contrast": contrast(labels)}


def _members(trait: dict[str, Any]) -> np.ndarray:
    """Mark the samples of each group, as groups x samples."""
    marks = [[value == group for value in trait["values"]] for group in trait["groups"]]
    return np.reshape(marks, (-1, len(trait["values"])))
