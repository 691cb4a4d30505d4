"""From inputs to a result. Every input is read and checked before any fit starts."""

import logging
from dataclasses import replace
from pathlib import Path
from typing import Any

from nfcce.analysis.fit import Fit, fit
from nfcce.analysis.load import Network, as_paths, read_knowledge, read_networks
from nfcce.analysis.provenance import Provenance
from nfcce.analysis.record import NOISE
from nfcce.api.query_result import Query
from nfcce.api.question import ask
from nfcce.api.result import Analysis, Result
from nfcce.data.gene_ids import examples
from nfcce.data.notes import Notes
from nfcce.errors import InputError, option
from nfcce.io.files import StrPath, read_json
from nfcce.io.folder import is_ours
from nfcce.io.gene_sets.lists import Matcher
from nfcce.io.gene_sets.modules import read_modules
from nfcce.io.sources import SetSource, options_of
from nfcce.methods.parameters import ALLOWED, Allowed
from nfcce.methods.registry import DEFAULT, DEFAULT_WITH_K, METHODS, create
from nfcce.progress import for_python

log = logging.getLogger(__name__)

REFITS = 5


@for_python
def find_modules(
    network: Any = (),
    *,
    expression: Any = None,
    samples: Any = None,
    split_by: str | None = None,
    annotations: Any = None,
    ontology: StrPath | None = None,
    references: Any = None,
    method: str | None = None,
    k: int | None = None,
    alpha: float | None = None,
    options: dict[str, Any] | None = None,
    seed: int = 0,
    refits: int = REFITS,
    threads: int | None = None,
    **reading: Any,
) -> Result:
    """Find gene modules, as `nfcce cluster` does.

    Parameters
    ----------
    network : from `read_networks`, or anything that it takes.
    expression, samples, split_by : for `read_networks`, if `network` has not been read yet.
    annotations : terms to name the modules by: a path, a data frame of genes and terms, or a
        dict of each term's genes.
    ontology : an OBO file to propagate them over.
    references : known complexes or pathways to score the modules against, in the same forms:
        one, a list, or a dict by name.
    method : "multiscale" by default, or "csnmf" if `k` is given.
    k : the number of modules, for a method that needs one.
    alpha : NF-CCE's pull towards each layer.
    options : the method's other parameters, such as `{"similarity": 0.6}`.
    seed : the same seed gives the same result.
    refits : on resampled edges, for each module's stability. 0 skips them.
    threads : all cores by default. It never changes the result.
    reading : how to read the annotations, such as `exclude_evidence=["IEA"]` or `taxon`.
    """
    _check("k", k, ALLOWED["n_modules"])
    _check("threads", threads, ALLOWED["n_jobs"])
    for name, value in (("seed", seed), ("refits", refits)):
        _check(name, -1 if value is None else value, ALLOWED["random_state"])
    chosen = method or (DEFAULT_WITH_K if k else DEFAULT)
    shared = {"n_modules": k, "alpha": alpha, "random_state": seed}
    parameters = create(chosen, options, **shared).get_params()
    if k and not METHODS[chosen].takes_k:
        log.warning("%s chooses the number of modules itself, so `k` (-k) is not used", chosen)
    if alpha is not None and "alpha" not in parameters:
        log.warning("%s has no alpha, so %s is not used", chosen, option("alpha"))

    if not isinstance(network, Network):
        tables = {"expression": expression, "samples": samples, "split_by": split_by}
        network = read_networks(network, **tables, threads=threads)
    elif not (expression is samples is split_by is None):
        raise InputError("give `expression`, `samples` and `split_by` to `read_networks` instead.")
    known = read_knowledge(
        network.genes, network.mapping, annotations, ontology, references, reading
    )
    origin = network.origin + known.origin
    origin += Provenance.of(
        command="cluster",
        seed=seed,
        method=method,
        k=k,
        alpha=alpha,
        option=list((options or {}).items()),
        refits=None if refits == REFITS else refits,
    )
    del parameters["n_jobs"]
    found = fit(network, chosen, parameters, threads=threads)
    return Result(
        Analysis(examples(network.layers), found, network, known, origin, refits, threads)
    )


def query_lists(
    lists: StrPath, top: int, list_reading: dict[str, Any], network: Network, **finding: Any
) -> Query:
    """`find_modules` and then `Result.query`, but a fault in the lists is met before the fit."""
    reading = {name: x for name, x in finding.items() if name in options_of(SetSource)}
    annotations = finding["annotations"] and SetSource(finding["annotations"], **reading)
    question = ask(lists, Matcher(network.genes, network.mapping, annotations), top, list_reading)
    return find_modules(network, **finding)._answer(question)


def score_modules(
    modules: SetSource,
    network: Network | None,
    mapping: list[StrPath],
    seed: int,
    **knowledge: Any,
) -> Result:
    """Explain modules from any tool. `knowledge` is for `read_knowledge`."""
    path, notes, renaming = Path(modules.path), Notes(), as_paths(mapping, "mapping")
    partition, names, overlapping = read_modules(modules, notes)
    if path.name == "modules.tsv" and is_ours(record := path.with_name("fit.json")):
        for warning in read_json(record).get("warnings", []):
            if not (network and warning == NOISE):  # The layers are about to be tested again.
                notes.warn(warning)
    known = read_knowledge(partition.genes, renaming, **knowledge)
    origin = known.origin + Provenance.of(
        command="score", seed=seed, modules=path, mapping=renaming
    )
    if network:
        settings = {"network" if k == "files" else k: x for k, x in network.origin.settings.items()}
        origin += replace(network.origin, settings=settings)
    given = Fit({"method": "Modules as given"}, partition)
    return Result(
        Analysis(
            path.name,
            given,
            network,
            known,
            origin,
            names=names,
            overlapping=overlapping,
            notes=notes,
        )
    )


def _check(name: str, value: Any, allowed: Allowed) -> None:
    if value is not None and not allowed.holds(value):
        raise InputError(f"`{name}` must be {allowed.description}, not {value!r}.")
