"""The inputs and the settings of a run, in words that can go into a paper."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import PurePath
from typing import Any

from nfcce.analysis.comparison.record import MethodComparison, Run
from nfcce.analysis.record import Analysis
from nfcce.io.report_tables import LAYER_SIZES
from nfcce.methods.registry import METHODS
from nfcce.report.text import counted, listed

MOST_NAMED = 50  # Layers or files. The provenance has them all.

# By parameter: its words, or the words for each of its values. Any other changes no module.
PARAMETERS: dict[str, str | dict[Any, str]] = {
    "n_modules": "k = {}",
    "alpha": "\N{GREEK SMALL LETTER ALPHA} = {}",
    "similarity": "a similarity threshold of {}",
    "learn_weights": {True: "learnt layer weights", False: "fixed layer weights"},
    "solver": {"sparse": "the row-sparse solver", "paper": "the paper's multiplicative update"},
    "resolution": "a resolution of {}",
    "trials": "the best of {} trials",
    "neighbours": "{} neighbours",
    "diffusion": "a diffusion time of {}",
    "coupling": "a coupling of {}",
    "ridge": "a ridge penalty of {}",
    "sparsity": "a sparsity penalty of {}",
    "features_per_module": "{} features for each module",
    "scaling": "{} layers",
    "max_iter": "at most {} rounds",
    "tol": "a tolerance of {}",
}
# The options of a data set or of its files that choose among the data.
CHOICES = {
    "organism": "The organism was {}.",
    "min_score": "Edges with a score below {} were dropped.",
    "weights": "The layers were given the weights {}.",
    "evidence": "Only annotations with the evidence {} were used.",
    "exclude_evidence": "Annotations with the evidence {} were left out.",
    "namespaces": "Only the terms of {} were used.",
    "drop_samples": "The samples {} were left out.",
    "split_by": "Each group of {} was made a layer of its own.",
    "unsigned": "Negative correlations counted like positive ones.",
}
NEGATIVE = {"drop": "dropped", "absolute": "made positive"}
SCALES = ("read as counts", "read as intensities", "read as logged")


def inputs_text(
    comparisons: Sequence[MethodComparison],
    analyses: Sequence[Analysis],
    provenance: dict[str, Any],
) -> Iterator[str]:
    """Name the files and the layers, and say what was chosen from them."""
    if files := _some(PurePath(path).name for path in provenance.get("sha256", {})):
        yield f"The input files were {files}."
    for name, value in _options(provenance.get("config", {})):
        if name == "negative" and value in NEGATIVE:
            yield f"Negative weights were {NEGATIVE[value]}."
        elif name in CHOICES:
            yield CHOICES[name].format(_in_words(value))
    for comparison, analysis in zip(comparisons, analyses, strict=False):
        for table, how in analysis.notes.readings:
            if how.startswith(SCALES):
                yield f"The table {table} was {how.split('. ')[0].rstrip('.')}."
        sizes = analysis.rows(LAYER_SIZES)
        if layers := _some(f"{x.layer} ({x.genes:,} genes, {x.edges:,} edges)" for x in sizes):
            subject = comparison.title if len(comparisons) > 1 else "The network"
            yield f"{subject} had {counted(len(sizes), 'layer')}: {layers}."


class MethodNames:
    """Words for methods and their settings. Each is spelt out and cited the first time only."""

    def __init__(self) -> None:
        self._met: set[str] = set()

    def __call__(self, runs: Iterable[Run]) -> str:
        by_method = defaultdict(list)
        for run in runs:
            if run.method in METHODS and not run.not_run:
                by_method[run.method].append(run)
        return "; ".join(self._name(method) + _settings(x) for method, x in by_method.items())

    def _name(self, method: str) -> str:
        entry = METHODS[method]
        if method in self._met:
            return entry.label
        self._met.add(method)
        name = entry.phrase or entry.long_name
        name += "" if entry.label.lower() in name.lower().split() else f" ({entry.label})"
        return f"{name} [{'; '.join(work.key for work in entry.works)}]"


def _settings(runs: list[Run]) -> str:
    """Word the parameters of one method, with each value that a sweep gave them."""
    parts = []
    for name, words in PARAMETERS.items():
        values = sorted({run.fit.get("parameters", {}).get(name) for run in runs} - {None})
        if isinstance(words, dict):
            parts += [words[value] for value in values if value in words]
        elif values:
            parts.append(words.format(listed(map(_in_words, values)).replace(" and ", " or ")))
    return f" with {listed(parts)}" if parts else ""


def _options(config: Any) -> Iterator[tuple[str, Any]]:
    """Yield every option that is set, at any depth of a config."""
    if isinstance(config, list):
        for item in config:
            yield from _options(item)
    elif isinstance(config, dict):
        for name, value in config.items():
            if name == "catalogue":  # Its keys are names, and only some of them were run.
                yield from _options([value[x] for x in config.get("datasets", []) if x in value])
            elif value and (name in CHOICES or name == "negative"):
                yield name, value
            else:
                yield from _options(value)


def _in_words(value: Any) -> str:
    if isinstance(value, dict):
        return listed(f"{_in_words(x)} for {name}" for name, x in value.items())
    if isinstance(value, list):
        return ", ".join(map(_in_words, value))
    return f"{value:g}" if isinstance(value, float) else str(value)


def _some(names: Iterable[str]) -> str:
    distinct = list(dict.fromkeys(names))
    more = [f"{len(distinct) - MOST_NAMED:,} more"] if distinct[MOST_NAMED:] else []
    return listed([*distinct[:MOST_NAMED], *more])
