# Which files a job reads. None is marked ancient(): if a checkpoint ends while the job that makes
# such a file is still at work, Snakemake drops all later jobs and reports success.
import re

from nfcce.io.folder import COMPLEX_EXPORTS, EXPORTS, OF_A_HIERARCHY, OF_THE_LISTS, OF_THE_SAMPLES
from nfcce.io.folder import of_samples

PATH_MODIFIER = workflow.modifier.path_modifier


def prefixed(path):
    """`path` under a module's `prefix:`, which Snakemake adds only to a rule's declared files."""
    return PATH_MODIFIER.replace_prefix(path)


def one_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"


def files_in(folders, *names):
    return [f"{folder}/{name}" for folder in folders for name in names]


def expression_sources(wildcards):
    dataset = DATASETS[wildcards.dataset]
    mapping = dataset.mapping if dataset.expression else []
    return {"expression": dataset.expression, "samples": dataset.samples, "mapping": mapping}


def layer_sources(wildcards):
    """The samples' traits shape no layer, unless they split the tables."""
    dataset = DATASETS[wildcards.dataset]
    files = {"layers": dataset.layers, "expression": dataset.expression, "mapping": dataset.mapping}
    return files | {"samples": dataset.samples if dataset.split_by else None}


def split_by(wildcards):
    return DATASETS[wildcards.dataset].split_by


def annotation_sources(wildcards):
    dataset = DATASETS[wildcards.dataset]
    return {"sets": dataset.annotations, "ontology": dataset.ontology, "mapping": dataset.mapping}


def reference_sources(wildcards):
    dataset = DATASETS[wildcards.dataset]
    sets = dataset.references[wildcards.reference]
    return {"sets": sets, "ontology": None, "mapping": dataset.mapping}


def list_sources(wildcards):
    """A list may name its genes by the annotations' synonyms."""
    dataset = DATASETS[wildcards.dataset]
    return {"lists": dataset.lists, "annotations": dataset.annotations, "mapping": dataset.mapping}


def network_files(wildcards):
    return LABELLED[wildcards.network]


def paths(sources):
    """An input function for the files of `sources`. local() keeps a prefix off these paths."""

    def listed(wildcards):
        groups = (x if isinstance(x, list) else [x] for x in sources(wildcards).values() if x)
        return [local(file["path"]) for group in groups for file in group]

    return listed


def built_sizes(dataset):
    """Asking for this makes a job wait until the data set is built and its size is known."""
    return checkpoints.build_multiplex.get(dataset=dataset).output.sizes


def layer_table(wildcards):
    return built_sizes(wildcards.dataset)


def layer_number(wildcards):
    return int(wildcards.layer.partition("-")[0]) - 1


def batch_layers(wildcards):
    return sizing.batches(layer_table(wildcards))[int(wildcards.batch) - 1]


def layer_batch(wildcards):
    batches = enumerate(sizing.batches(layer_table(wildcards)), start=1)
    (batch,) = (number for number, layers in batches if layer_number(wildcards) in layers)
    return BATCH.format(batch=batch, **wildcards)


def layer_folders(dataset, method, k):
    """The folder of each layer's own factorisation, by the layer's name."""
    names = [row["layer"] for row in sizing.read_layers(built_sizes(dataset))]
    return {
        name: LAYER.format(
            dataset=dataset,
            layer=f"{number}-{re.sub('[^A-Za-z0-9]+', '-', name)[:40]}",
            method=method,
            k=k,
        )
        for number, name in enumerate(names, start=1)
    }


def step_one(wildcards):
    chosen = partition_settings(wildcards)
    method = METHODS[chosen["method"]].step_one
    if not method or not chosen["options"]["alpha"]:
        return []
    folders = layer_folders(wildcards.dataset, method, wildcards.k)
    return [f"{folder}/factor.npz" for folder in folders.values()]


def partition_folders(dataset, among=METHODS):
    """A folder for each method and k. The first is the one that the report explains."""
    return [
        PARTITION.format(dataset=dataset, method=method, k=k)
        for method in config["methods"]
        if method in among
        for k in ([f"k{k}" for k in config["k"]] if METHODS[method].takes_k else ["auto"])
    ]


def whole_folders(dataset):
    """The partitions of all layers together, which are known before the data set is built."""
    return [*partition_folders(dataset), FUSED.format(dataset=dataset, k=FIGURE_K)]


def every_folder(dataset):
    return [
        *whole_folders(dataset),
        *layer_folders(dataset, FIGURE_LAYER_METHOD, FIGURE_K).values(),
    ]


def partition_tables(dataset):
    """An input function for the tables of every partition of a data set."""
    return lambda wildcards: [
        *files_in(every_folder(dataset), "modules.tsv", "redundancy.tsv"),
        *files_in(partition_folders(dataset, among=HIERARCHICAL), *OF_A_HIERARCHY),
    ]


def hierarchy_files(wildcards):
    folders = [PARTITION.format(**wildcards)] if wildcards.method in HIERARCHICAL else []
    return files_in(folders, *OF_A_HIERARCHY)


def explained_files(name):
    """The tables and exports of the partition that the report explains."""
    dataset, complexes = DATASETS[name], config["methods"][0] in HIERARCHICAL
    tables = of_samples(dataset.expression, dataset.samples, dataset.split_by)
    tables += OF_THE_LISTS if dataset.lists else ()
    return files_in(partition_folders(name)[:1], *EXPORTS, *COMPLEX_EXPORTS * complexes, *tables)


def reported_file(name):
    """The explanation that the report shows, which has the gene lists if there are any."""
    file = "query.npz" if DATASETS[name].lists else "explanation.npz"
    return f"{partition_folders(name)[0]}/{file}"


def annotation_files(wildcards):
    dataset, folder = DATASETS[wildcards.dataset], f"results/{wildcards.dataset}"
    return {
        "annotations": [f"{folder}/annotations.npz"] if dataset.annotations else [],
        "references": [f"{folder}/references/{name}.npz" for name in dataset.references],
    }


def scored_folders(wildcards):
    *methods, fused = map(prefixed, whole_folders(wildcards.dataset))
    layers = layer_folders(wildcards.dataset, FIGURE_LAYER_METHOD, FIGURE_K)
    return {
        "methods": methods,
        "layers": {name: prefixed(folder) for name, folder in layers.items()},
        "fused": fused,
    }


def scored_files(wildcards):
    return files_in(every_folder(wildcards.dataset), "modules.tsv", "fit.json")


def checksum_files(wildcards):
    for name, dataset in DATASETS.items():
        built = ["multiplex", *(f"references/{reference}" for reference in dataset.references)]
        built += ["annotations"] if dataset.annotations else []
        yield from (f"results/{name}/{part}.inputs.json" for part in built)
    yield from (f"results/study/networks/{name}.inputs.json" for name in LABELLED)
