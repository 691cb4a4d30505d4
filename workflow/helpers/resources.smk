# Threads, memory and time. An estimator maps a job's wildcards and input to its `Resources`.
from nfcce.workflow import resources as estimate


def memory(estimator):
    return lambda wildcards, input, attempt: estimator(wildcards, input).mem_mb(attempt)


def minutes(estimator):
    return lambda wildcards, input, attempt: estimator(wildcards, input).runtime(attempt)


def small(wildcards, input):
    return estimate.SMALL


def reading(wildcards, input):
    return estimate.reading(list(input))


def fitting(wildcards, input):
    need = estimate.fitting(estimate.read_size(input.sizes), **partition_settings(wildcards))
    return with_expression(need, input)


def fitting_layer(wildcards, input):
    """The layers of a batch are fitted one after the other."""
    sizes = (estimate.read_size(input.sizes, number) for number in batch_layers(wildcards))
    memory, seconds = zip(*(estimate.fitting(size, **layer_settings(wildcards)) for size in sizes))
    return estimate.Resources(max(memory), sum(seconds))


def refitting(wildcards, input):
    need = fitting(wildcards, input)
    return need._replace(seconds=need.seconds * config["refits"])


def scoring(wildcards, input):
    need = estimate.scoring(estimate.read_size(input.sizes), len(input) // 2)
    return with_expression(need, input)


def querying(wildcards, input):
    """This allows for some thousands of lists."""
    return scoring(wildcards, input).plus(300, 600)


def with_expression(need, input):
    """Add room for the stored expression tables and their copies, if the job loads them."""
    megabytes = Path(input.expression).stat().st_size / 1e6 if input.get("expression") else 0
    return need.plus(4 * megabytes, megabytes)


def fitting_threads(wildcards, input):
    if not Path(input.sizes).exists():
        return 1
    size = estimate.read_size(input.sizes)
    return estimate.threads(size, **partition_settings(wildcards), most=config["threads"])


def study_batch(wildcards, input):
    """This bounds the slowest and largest batch, which is SNF's on CiteSeer."""
    return estimate.Resources(700, 20 * (STUDY["repeats"] + STUDY["budget"] + STUDY["draws"]))
