"""Read a data set. Python and the commands call `load`, and each build rule one of its steps."""

from dataclasses import replace

from nfcce.analysis.expression.coverage import check_coverage
from nfcce.data.expression import Expression, ExpressionData, Samples
from nfcce.data.gene_lists import GeneLists
from nfcce.data.gene_sets import GeneSets
from nfcce.data.loaded import Data, GivenModules
from nfcce.data.multiplex import Multiplex
from nfcce.data.notes import Notes
from nfcce.errors import InputError, option
from nfcce.io import store
from nfcce.io.catalogue.aliases import organism_genes
from nfcce.io.catalogue.cache import parsed_once
from nfcce.io.catalogue.string_layers import with_string
from nfcce.io.dataset import Dataset
from nfcce.io.expression.samples import read_traits
from nfcce.io.gene_sets.annotations import read_annotations
from nfcce.io.gene_sets.lists import Matcher, read_lists
from nfcce.io.gene_sets.modules import read_modules
from nfcce.io.networks.build import NO_NETWORK, build_multiplex


def load(dataset: Dataset, threads: int | None = None, networks: Data | None = None) -> Data:
    """Read and check every file. `networks` spares reading the layers, if that has been done."""
    data = networks or Data()
    if not networks:
        data = _load_for_scoring(dataset) if dataset.modules else load_networks(dataset, threads)
    genes = data.multiplex.genes if data.multiplex else []
    if dataset.modules:
        modules = _load_modules(dataset, genes, data.expression)
        data, genes = replace(data, modules=modules), modules.partition.genes
    return replace(
        data,
        annotations=load_annotations(dataset, genes),
        references=load_references(dataset, genes),
        symbols=_symbols(dataset, genes),
        lists=load_lists(dataset, matcher(dataset, genes)) if dataset.lists else None,
    )


def load_networks(dataset: Dataset, threads: int | None = None) -> Data:
    """Read the layers, and make one more from each expression table or condition."""
    dataset = _with_file_weights(dataset)
    data = Data(load_layers(dataset))
    if dataset.expression:
        from nfcce.analysis.expression.checks import warn_of_design
        from nfcce.analysis.expression.layers import with_coexpression

        expression = load_expression(dataset, data.multiplex)
        warn_of_design(expression.tables, expression.samples)
        data = Data(with_coexpression(data.multiplex, expression, threads), *expression[:2])
    if not (multiplex := with_string(data.multiplex, dataset)):
        raise InputError(NO_NETWORK)
    return replace(data, multiplex=_with_layer_weights(multiplex, dataset))


def load_layers(dataset: Dataset) -> Multiplex | None:
    """Read the user's own networks, if there are any."""
    if not dataset.layers:
        return None
    return build_multiplex(dataset.layers, dataset.mapping, organism_genes(dataset.aliases))


def load_expression(dataset: Dataset, networks: Multiplex | None) -> ExpressionData:
    """Read, prepare and adjust the tables. The networks' genes help to find those of a table."""
    from nfcce.analysis.expression import layers  # It loads numba, which plain networks can spare.

    notes = Notes()
    tables, names = layers.read_tables(dataset, networks.genes if networks else [], notes)
    samples = load_samples(dataset, names)
    tables = layers.adjust_tables(tables, samples, dataset, notes)
    return ExpressionData(
        layers.assign_layers(tables, samples, dataset.split_by, notes), samples, notes
    )


def load_samples(dataset: Dataset, names: list[str]) -> Samples:
    """Read the traits of these samples, which are in the order of the expression files."""
    from nfcce.analysis.expression.checks import with_design

    if not dataset.samples:
        return Samples(names)
    notes, named = Notes(), [x for traits in dataset.named_traits.values() for x in traits]
    return with_design(
        Samples(names, read_traits(dataset.samples, names, notes, named), notes), dataset
    )


def load_annotations(dataset: Dataset, genes: list[str]) -> GeneSets | None:
    if not (source := dataset.annotations):
        return None
    organism, mapping, ontology = organism_genes(dataset.aliases), dataset.mapping, dataset.ontology
    return parsed_once(
        [source, *filter(None, [ontology]), *mapping, *dataset.aliases],
        lambda: read_annotations(source, genes, ontology, mapping, organism),
        store.save_sets,
        store.load_sets,
        genes,
    )


def load_references(dataset: Dataset, genes: list[str]) -> dict[str, GeneSets]:
    return {
        name: read_annotations(
            source, genes, None, dataset.mapping, organism_genes(dataset.aliases)
        )
        for name, source in dataset.references.items()
    }


def load_lists(dataset: Dataset, match: Matcher) -> GeneLists:
    assert dataset.lists
    notes = Notes()
    return GeneLists(read_lists(dataset.lists, match, notes), notes)


def matcher(dataset: Dataset, genes: list[str]) -> Matcher:
    """Return what finds a list's genes: by id, by the mapping, or by the annotations' synonyms."""
    return Matcher(genes, dataset.mapping, dataset.annotations, organism_genes(dataset.aliases))


def _load_for_scoring(dataset: Dataset) -> Data:
    """Read the layers and the expression tables. Fixed modules need no layer of co-expression."""
    dataset = _with_file_weights(dataset)
    data = Data(load_layers(dataset))
    if dataset.expression:
        from nfcce.analysis.expression.checks import warn_of_design

        tables, samples, notes = load_expression(dataset, data.multiplex)
        warn_of_design(tables, samples)
        tables = [replace(table, layers={}) for table in tables]
        data = Data(data.multiplex, tables, replace(samples, notes=notes + samples.notes))
    table_genes = [gene for table in data.expression for gene in table.genes]
    multiplex = with_string(data.multiplex, dataset, table_genes)
    return replace(data, multiplex=multiplex and _with_layer_weights(multiplex, dataset))


def _load_modules(dataset: Dataset, genes: list[str], tables: list[Expression]) -> GivenModules:
    """Read the given modules, and match them to the layers' `genes` and to those of the tables."""
    assert dataset.modules
    notes, known = Notes(), sorted(set(genes).union(*(table.genes for table in tables)))
    organism = organism_genes(dataset.aliases)
    found = read_modules(dataset.modules, notes, known, dataset.mapping, organism)
    modules = GivenModules(*found, notes)
    for table in tables:
        check_coverage(modules, table)
    return modules


def _symbols(dataset: Dataset, genes: list[str]) -> dict[str, str]:
    """Return the organism's symbols, for when there are no annotations to bring them."""
    if dataset.annotations or not (organism := organism_genes(dataset.aliases)):
        return {}
    return {gene: symbol for gene in genes if (symbol := organism.symbol(gene)) != gene}


def _with_file_weights(dataset: Dataset) -> Dataset:
    """Hand each file its weight, if `weights` has one for each."""
    if not isinstance(weights := dataset.weights, list):
        return dataset
    if len(weights) != (files := len(dataset.layers) + len(dataset.expression)):
        raise InputError(f"{option('weights')} has {len(weights)} numbers for {files} files.")
    each = iter(weights)
    layers = [replace(source, weight=next(each)) for source in dataset.layers]
    expression = [replace(source, weight=next(each)) for source in dataset.expression]
    return replace(dataset, layers=layers, expression=expression)


def _with_layer_weights(multiplex: Multiplex, dataset: Dataset) -> Multiplex:
    """Hand each layer its weight, if `weights` goes by their names."""
    if not isinstance(weights := dataset.weights, dict):
        return multiplex
    if unknown := [name for name in weights if name not in multiplex.layers]:
        hint = f"The layers are: {', '.join(multiplex.layers)}."
        raise InputError(f"{option('weights')} names '{unknown[0]}', which is no layer. {hint}")
    own = dict(zip(multiplex.layers, multiplex.weights, strict=True))
    return replace(multiplex, weights=list((own | weights).values()))
