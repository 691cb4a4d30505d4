"""`read_networks`, `find_modules` and `load`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from nfcce.analysis.load import load_networks
from nfcce.analysis.provenance import Provenance
from nfcce.api import types
from nfcce.api.pipeline import Pipeline
from nfcce.api.result import Result
from nfcce.api.saved import SavedResult
from nfcce.api.settings import REFITS, Settings
from nfcce.data.levels import DEFAULT_LEVEL
from nfcce.data.loaded import Data
from nfcce.data.multiplex import Multiplex
from nfcce.errors import InputError
from nfcce.io.dataset import Dataset, Entry
from nfcce.io.keywords import ANNOTATIONS_FIRST, Keywords, python_example
from nfcce.progress import for_python


@dataclass(frozen=True, repr=False, kw_only=True)
class Network(Multiplex):
    """What `read_networks` returns: a multiplex, with what it was read from."""

    dataset: Dataset
    data: Data
    provenance: Provenance


@for_python
def read_networks(
    layers: types.Layers = (),
    *,
    expression: types.Inputs = (),
    samples: types.Inputs | None = None,
    split_by: str | None = None,
    adjust: str | Sequence[str] | None = None,
    block: str | None = None,
    traits: str | Sequence[str] | None = None,
    control: Mapping[str, str] | None = None,
    drop_samples: str | Sequence[str] | None = None,
    mapping: types.Inputs = (),
    weights: Sequence[float] | Mapping[str, float] | None = None,
    organism: str | int | None = None,
    string: str | bool | None = None,
    string_version: str | None = None,
    dataset: str | None = None,
    threads: int | None = None,
    **reading: types.ReadingOption,
) -> Network:
    """Read networks and expression tables, and line them up as layers over one list of genes.

    Any file may be given with reading options of its own, as in
    ``{"path": "screen.xlsx", "sheet": "edges"}``.

    Parameters
    ----------
    layers : path, data frame or graph, or a list or dict of them
        The networks. A data frame holds edges, or has genes as its index and its columns.
        A graph is networkx's or igraph's. A dict names the layers.
    expression : path, data frame or AnnData, or a list or dict of them
        Tables of genes and samples. Each becomes a layer of co-expression.
    samples : path or data frame, or a list of them, optional
        The samples' traits. By default, the `obs` of an AnnData object.
    split_by : str, optional
        The trait whose conditions each get a layer of their own.
    adjust : list of str, optional
        Traits, such as a batch, to take out of the values and to allow for in every test.
    block : str, optional
        The trait that names each sample's subject, if subjects gave several samples.
    traits : list of str, optional
        The traits to test. By default, all but columns of ids.
    control : dict, optional
        By trait, the group that its other groups are compared with.
    drop_samples : list of str, optional
        Samples to leave out.
    mapping : path, data frame or dict, or a list of them
        Tables that rename genes.
    weights : list or dict of float, optional
        How much each layer counts: a number for each item of `layers` and then of `expression`,
        or a dict by name.
    organism : str or int, optional
        A common name, a Latin name or a taxon id. It supplies gene ids, GO terms and, if there are
        no layers or tables, STRING's networks. The files are downloaded once.
    string : {"functional", "physical"} or bool, optional
        The network of STRING's to add to your own. True means the functional one.
    string_version : str, optional
        The release of STRING, such as "12.5".
    dataset : str, optional
        A data set of the catalogue, which supplies whatever else is not given.
    threads : int, optional
        For correlating genes. By default, all cores.
    **reading
        Reading options for all the layers, such as ``negative="drop"`` or ``unsigned=True``.

    Returns
    -------
    Network
        The input of `find_modules`. It has `genes`, `layers` (a SciPy sparse matrix by name) and
        `notes`, with the `counts` of what was dropped, the `warnings` and the `readings`.

    Examples
    --------
    >>> edges = pd.DataFrame({"a": ["A", "B", "C"], "b": ["B", "C", "D"], "weight": [2, 1, -1]})
    >>> network = nfcce.read_networks({"screen": edges}, negative="drop")
    >>> network
    <4 genes in screen (2 edges)>
    >>> network.notes.counts
    [Count(source='screen', what='negative weights dropped', number=1)]
    """
    keys: Entry = {
        "layers": layers,
        "expression": expression,
        "samples": samples,
        "split_by": split_by,
    }
    keys |= {"adjust": adjust, "block": block, "traits": traits, "control": control}
    keys |= {"drop_samples": drop_samples, "mapping": mapping, "weights": weights}
    keys |= {"organism": organism, "string": string, "string_version": string_version}
    keys["dataset"] = dataset
    given = Keywords.of(keys, reading)
    with given.advising(python_example):
        files = given.dataset()
        data = load_networks(files, threads)
    provenance = Provenance.of(given)
    return Network(**vars(data.multiplex), dataset=files, data=data, provenance=provenance)


@for_python
def find_modules(
    network: Network | types.Layers = (),
    *,
    expression: types.Inputs | None = None,
    samples: types.Inputs | None = None,
    split_by: str | None = None,
    adjust: str | Sequence[str] | None = None,
    block: str | None = None,
    traits: str | Sequence[str] | None = None,
    control: Mapping[str, str] | None = None,
    drop_samples: str | Sequence[str] | None = None,
    mapping: types.Inputs | None = None,
    weights: Sequence[float] | Mapping[str, float] | None = None,
    organism: str | int | None = None,
    string: str | bool | None = None,
    string_version: str | None = None,
    dataset: str | None = None,
    annotations: types.Input | None = None,
    ontology: types.Input | None = None,
    references: types.Inputs | None = None,
    modules: types.Input | None = None,
    method: str | None = None,
    k: int | None = None,
    alpha: float | None = None,
    options: Mapping[str, str | float | bool] | None = None,
    level: str = DEFAULT_LEVEL,
    seed: int = 0,
    refits: int = REFITS,
    threads: int | None = None,
    **reading: types.ReadingOption,
) -> Result:
    """Find gene modules, as `nfcce cluster` does.

    Any file may be given with reading options of its own, as in
    ``{"path": "go.xlsx", "sheet": "BP"}``.

    Parameters
    ----------
    network : Network, or layers
        What `read_networks` returned, or anything that it takes as `layers`.
    expression, samples, split_by, adjust, block, traits, control, drop_samples, mapping, weights
        As for `read_networks`, if `network` has not been read yet.
    organism, string, string_version, dataset
        Likewise.
    annotations : path, data frame or dict, optional
        Terms to name the modules by: a table of genes and terms, or a dict of each term's genes.
    ontology : path, optional
        An OBO file to propagate the annotations over.
    references : path, data frame or dict, or a list or dict of them, optional
        Known complexes or pathways to score the modules against.
    modules : path, data frame or dict, optional
        Fixed modules: a table of genes and modules, or a dict of each module's genes. Nothing is
        then fitted. They are scored as `nfcce score` does, and tested in the `expression` tables.
    method : str, optional
        By default "multiscale", or "csnmf" if `k` is given.
    k : int, optional
        The number of modules, for a method that needs one.
    alpha : float, optional
        How strongly NF-CCE's consensus is drawn towards the single layers.
    options : dict, optional
        The method's other parameters, such as ``{"similarity": 0.6}``.
    level : {"finest", "finer", "module", "coarser", "coarsest"}, default "module"
        The level of multiscale's hierarchy that is the result. `Result.at` gives the others.
    seed : int, default 0
        The same seed gives the same result.
    refits : int, default 5
        Refits on resampled edges or samples, for each module's stability. 0 skips them.
    threads : int, optional
        By default, all cores. It never changes the result.
    **reading
        Reading options, such as ``exclude_evidence=["IEA"]`` or ``negative="drop"``. One that
        suits both the annotations and the layers goes to the annotations.

    Returns
    -------
    Result
        The modules, and their tables as data frames.

    Examples
    --------
    >>> cliques = [[f"{letter}{n}" for n in range(8)] for letter in "ABCD"]
    >>> edges = pd.DataFrame([pair for x in cliques for pair in itertools.combinations(x, 2)])
    >>> result = nfcce.find_modules(edges, k=4)
    >>> result
    <nfcce.Result: 4 modules hold 32 of 32 genes>
    >>> result.genes.query("module == 1").gene.tolist()
    ['A0', 'A1', 'A2', 'A3', 'A4', 'A5', 'A6', 'A7']
    """
    settings = Settings(method, k, alpha, dict(options or {}), seed, refits, threads, level)
    keys: Entry = {"expression": expression, "samples": samples, "split_by": split_by}
    keys |= {"adjust": adjust, "block": block, "traits": traits, "control": control}
    keys |= {"drop_samples": drop_samples, "mapping": mapping, "weights": weights}
    keys |= {"organism": organism, "string": string, "string_version": string_version}
    keys["dataset"] = dataset
    known = {"annotations": annotations, "ontology": ontology, "references": references}
    known["modules"] = modules
    run, recorded = Pipeline.cluster, {"command": "cluster"} | settings.record()
    if modules is not None:
        settings.refuse_fitting()
        run, recorded = Pipeline.score, {"command": "score", "layers_as": "network", "seed": seed}
    if not isinstance(network, Network):
        given = Keywords.of({"layers": network} | keys | known, reading, ANNOTATIONS_FIRST)
        with given.advising(python_example):
            provenance = Provenance.of(given, **recorded)
            return Result(run(given.dataset(), settings, provenance))

    if late := [name for name, value in keys.items() if value is not None]:
        raise InputError(f"give `{late[0]}` to `read_networks` instead.")
    given = Keywords.of(known, reading, ANNOTATIONS_FIRST)
    with given.advising(python_example):
        added = vars(given.dataset(unused="Give it to `read_networks`, or leave it out."))
        files = replace(network.dataset, **{key: added[key] for key in known if added[key]})
        provenance = network.provenance + Provenance.of(given, **recorded)
        if files.modules and files.expression:  # Read anew, with no layers of co-expression.
            return Result(run(files, settings, provenance))
        return Result(run(files, settings, provenance, replace(network.data, multiplex=network)))


@for_python
def load(folder: types.Path) -> Result:
    """Read back the tables of a result that was written earlier.

    Parameters
    ----------
    folder : path
        A folder of `Result.write` or of a command, or one of the workflow's folders that hold a
        modules.tsv, such as results/example/multiscale/auto.

    Returns
    -------
    Result
        It has the folder's tables, `scores` and `notes`. A table that was not written is None.
        The networks are not in the folder, so it cannot `draw`, `query` or `write`.

    Examples
    --------
    >>> cliques = [[f"{letter}{n}" for n in range(8)] for letter in "ABCD"]
    >>> edges = pd.DataFrame([pair for x in cliques for pair in itertools.combinations(x, 2)])
    >>> nfcce.find_modules(edges, k=4).write("modules", report=True)
    >>> nfcce.load("modules").modules.genes.tolist()
    [8, 8, 8, 8]
    """
    return SavedResult(Path(folder).expanduser())
