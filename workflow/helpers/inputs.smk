# Which files a job reads. None is marked ancient(): if a checkpoint ends while the job that makes
# such a file is still at work, Snakemake drops all later jobs and reports success.
import re

from nfcce.io import outputs
from nfcce.io.dataset import FILE_KEYS, files_under

RENAMING = ("mapping", "aliases")  # The keys whose files bring genes to the same ids.


def one_of(names):
    """Return a wildcard constraint that allows just these names."""
    return "|".join(map(re.escape, names)) or "(?!)"


def files_in(folders, *names):
    return [f"{folder}/{name}" for folder in folders for name in names]


# The user's files. Only the build rules and score_given read them, each just its own part.


def entry_with(*keys):
    """Return a function from the wildcards to these keys of the data set's entry."""

    def part(wildcards):
        entry = CATALOGUE.entries[wildcards.dataset]
        return {key: entry[key] for key in keys if key in entry}

    return part


def expression_entry(wildcards):
    """The layers are among these, since their genes help to find those of a table."""
    keys = ["layers", "expression", *RENAMING, "drop_samples"]
    if DATASETS[wildcards.dataset].samples_shape_layers:
        keys += ["samples", "split_by", "adjust"]
    return entry_with(*keys)(wildcards)


def reference_entry(wildcards):
    entry = entry_with("references", *RENAMING)(wildcards)
    return entry | {"references": {wildcards.reference: entry["references"][wildcards.reference]}}


def given_entry(name):
    """Return the keys of a data set that `nfcce score` takes."""
    return {key: x for key, x in CATALOGUE.entries[name].items() if key not in ("title", "lists")}


def files_of(entry):
    """Return an input function for an entry's files. local() keeps a prefix off their paths."""
    return lambda wildcards: [
        local(file["path"]) for key in FILE_KEYS for file in files_under(entry(wildcards), key)
    ]


# What the build rules stored, by the names that `stored_data` knows.


def samples_entry(wildcards):
    return entry_with("samples", "adjust", "block", "traits", "control", "split_by")(wildcards)


def subjects(wildcards):
    """The test of noise and the refits need the samples only if some are of one subject."""
    return stored_samples(wildcards) if DATASETS[wildcards.dataset].block else {}


def built_expression(wildcards):
    if not DATASETS[wildcards.dataset].expression:
        return {}
    stem = f"results/{wildcards.dataset}/expression"
    return {"expression": f"{stem}.npz", "checksums": f"{stem}.inputs.json"}


def stored_networks(wildcards):
    folder = f"results/{wildcards.dataset}"
    files = {"multiplex": f"{folder}/multiplex.npz"}
    if DATASETS[wildcards.dataset].expression:
        files["expression"] = f"{folder}/expression.npz"
    return files


def stored_samples(wildcards):
    if DATASETS[wildcards.dataset].samples:
        return {"samples": f"results/{wildcards.dataset}/samples.npz"}
    return {}


def stored_gene_sets(wildcards):
    dataset, folder = DATASETS[wildcards.dataset], f"results/{wildcards.dataset}"
    files = {"references": [f"{folder}/references/{name}.npz" for name in dataset.references]}
    if dataset.annotations:
        files["annotations"] = f"{folder}/annotations.npz"
    return files


def checksum_files(wildcards):
    """List the build rules' records of the files that they read."""
    for name, dataset in DATASETS.items():
        built = ["multiplex", *(f"references/{reference}" for reference in dataset.references)]
        built += [key for key in ("annotations", "samples", "lists") if key in dataset.given]
        yield from (f"results/{name}/{part}.inputs.json" for part in built)
    yield from (f"results/study/networks/{name}.inputs.json" for name in LABELLED)


# The layers, which are known only once the data set is built.


def built_sizes(dataset):
    """Return the data set's layers.tsv. Asking for it makes a job wait until it is built."""
    return checkpoints.build_multiplex.get(dataset=dataset).output.sizes


def layer_table(wildcards):
    return built_sizes(wildcards.dataset)


def layer_number(wildcards):
    return int(wildcards.layer.partition("-")[0]) - 1


def batch_layers(wildcards):
    return estimate.batches(layer_table(wildcards))[int(wildcards.batch) - 1]


def layer_batch(wildcards):
    batches = enumerate(estimate.batches(layer_table(wildcards)), start=1)
    (batch,) = (number for number, layers in batches if layer_number(wildcards) in layers)
    return BATCH.format(batch=batch, **wildcards)


def layer_folders(dataset, method, k, pattern=None):
    """Return the folder of each layer's own factorisation, by the layer's name."""
    names = [row["layer"] for row in estimate.read_layers(built_sizes(dataset))]
    return {
        name: (pattern or LAYER).format(
            dataset=dataset,
            layer=f"{number}-{re.sub('[^A-Za-z0-9]+', '-', name)[:40]}",
            method=method,
            k=k,
        )
        for number, name in enumerate(names, start=1)
    }


def step_one_factors(wildcards):
    """List the layers' factors that step 2 needs. A baseline, or an alpha of 0, needs none."""
    chosen = partition_settings(wildcards)
    method = METHODS[chosen["method"]].step_one
    if not method or not chosen["options"]["alpha"]:
        return []
    folders = list(
        layer_folders(wildcards.dataset, method, sweep.without_alpha(wildcards.k)).values()
    )
    if hasattr(wildcards, "layer"):  # It is left out.
        del folders[layer_number(wildcards)]
    return files_in(folders, "factor.npz")


# The fits.


def with_seeds(folders):
    return [each for folder in folders for each in SWEEP.with_seeds(folder)]


def method_folders(dataset, among=METHODS):
    """Return a folder for each method, k and alpha. The report explains the first."""
    return [
        PARTITION.format(dataset=dataset, method=method, k=name)
        for method in config["methods"]
        if method in among
        for name in SWEEP.names(method)
    ]


def multiplex_folders(dataset):
    """Return the folders of the fits to all layers, which are known before the build."""
    return with_seeds([*method_folders(dataset), FUSED.format(dataset=dataset, k=FIGURE_K)])


def left_out_folders(dataset):
    """Return the folder of the first method's fit without each layer, if those are asked for."""
    method = config["methods"][0]
    folders = layer_folders(dataset, method, SWEEP.names(method)[0], WITHOUT_LAYER)
    return folders if config["leave_one_out"] and len(folders) > 1 else {}


def every_folder(dataset):
    layers = layer_folders(dataset, FIGURE_LAYER_METHOD, FIGURE_K)
    return [*multiplex_folders(dataset), *with_seeds(layers.values())]


def in_every_folder(dataset, *names):
    """Return an input function for these files of every fit of a data set."""
    return lambda wildcards: files_in(every_folder(dataset), *names)


def scored_files(wildcards):
    folders = [*every_folder(wildcards.dataset), *left_out_folders(wildcards.dataset).values()]
    return files_in(folders, "modules.tsv", "fit.json")


def scored_folders(wildcards):
    """Return the folders by the part that they play, each with those of its other seeds."""

    def seeds(folder):
        return SWEEP.with_seeds(prefixed(folder))

    layers = layer_folders(wildcards.dataset, FIGURE_LAYER_METHOD, FIGURE_K)
    return {
        "methods": list(map(seeds, method_folders(wildcards.dataset))),
        "layers": {name: seeds(folder) for name, folder in layers.items()},
        "fused": seeds(FUSED.format(dataset=wildcards.dataset, k=FIGURE_K)),
        "without": {x: prefixed(y) for x, y in left_out_folders(wildcards.dataset).items()},
    }


def needs_met(dataset, method):
    """Return what a data set and a method meet of the outputs' `needs`."""
    given = DATASETS[dataset].given
    return outputs.with_hierarchy(given) if method in HIERARCHICAL else given


def fit_files(wildcards):
    names = outputs.files("fit", given=needs_met(wildcards.dataset, wildcards.method))
    return files_in([PARTITION.format(**wildcards)], *names)


def hierarchy_files(dataset):
    names = outputs.files("fit", given=outputs.with_hierarchy(DATASETS[dataset].given))
    return files_in(with_seeds(method_folders(dataset, HIERARCHICAL)), *names)


def annotated_files(name):
    """List the tables and exports of the fit that the report explains."""
    given = needs_met(name, config["methods"][0])
    names = outputs.files("modules", "expression", "programmes", "lists", given=given)
    return files_in(method_folders(name)[:1], *names)


def reported_file(name):
    """Return the analysis that the report shows, which has the gene lists if there are any."""
    stored = outputs.STORED_QUERY if DATASETS[name].lists else outputs.STORED_ANALYSIS
    return f"{method_folders(name)[0]}/{stored.name}"
