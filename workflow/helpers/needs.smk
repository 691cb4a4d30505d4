# Threads, memory and time. `need` maps a job's wildcards and input to a sizing.Need.
import errno

from nfcce.workflow import resources as sizing


def memory(need):
    return lambda wildcards, input, attempt: need(wildcards, input).mem_mb(attempt)


def minutes(need):
    return lambda wildcards, input, attempt: need(wildcards, input).runtime(attempt)


def sizes_file(input):
    """Return layers.tsv. Snakemake shows a resource as <TBD> if it meets a missing input."""
    if not is_built(input):
        raise FileNotFoundError(errno.ENOENT, "The data set is not built yet", input.sizes)
    return input.sizes


def is_built(input):
    """Until a checkpoint has run, Snakemake gives its first output in place of the one asked for."""
    return input.sizes.endswith("layers.tsv") and Path(input.sizes).exists()


def small(wildcards, input):
    return sizing.SMALL


def reading(wildcards, input):
    return sizing.reading(list(input))


def fitting(wildcards, input):
    return sizing.fitting(sizing.read_size(sizes_file(input)), **partition_settings(wildcards))


def fitting_layer(wildcards, input):
    """The layers of a batch are fitted one after the other."""
    sizes = (sizing.read_size(sizes_file(input), number) for number in batch_layers(wildcards))
    memory, seconds = zip(*(sizing.fitting(size, **layer_settings(wildcards)) for size in sizes))
    return sizing.Need(max(memory), sum(seconds))


def refitting(wildcards, input):
    need = fitting(wildcards, input)
    return need._replace(seconds=need.seconds * config["refits"])


def scoring(wildcards, input):
    return sizing.scoring(sizing.read_size(sizes_file(input)), len(input) // 2)


def explaining(wildcards, input):
    """The expression tables are read again."""
    needs = scoring(wildcards, input), sizing.reading(paths(expression_sources)(wildcards))
    return (
        sizing.Need(*map(sum, zip(*needs))) if DATASETS[wildcards.dataset].expression else needs[0]
    )


def querying(wildcards, input):
    """The number of lists is not known yet, so this allows for some thousands."""
    needs = scoring(wildcards, input), sizing.reading(paths(list_sources)(wildcards))
    return sizing.Need(*map(sum, zip(*needs, sizing.Need(300, 600))))


def fitting_threads(wildcards, input):
    if not is_built(input):
        return 1
    size = sizing.read_size(sizes_file(input))
    return sizing.threads(size, **partition_settings(wildcards), most=config["threads"])


def study_batch(wildcards, input):
    """Bounds the slowest and largest, which is SNF's on CiteSeer."""
    return sizing.Need(700, 20 * (STUDY["repeats"] + STUDY["budget"] + STUDY["draws"]))
