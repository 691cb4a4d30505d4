"""The modules, as a notebook sees them."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from html import escape
from numbers import Integral
from typing import TYPE_CHECKING, Any

from nfcce.analysis.comparison.record import MethodComparison
from nfcce.api import types
from nfcce.api.frames import HasFrames, frame
from nfcce.api.pipeline import Pipeline
from nfcce.api.query_result import QueryResult, query
from nfcce.api.settings import check_level
from nfcce.data.gene_ids import examples
from nfcce.data.gene_lists import TOP
from nfcce.data.notes import Notes
from nfcce.data.table import Table
from nfcce.errors import InputError
from nfcce.io import outputs
from nfcce.io.output_specs import TableSpec
from nfcce.progress import for_python

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from nfcce.analysis.record import Analysis

TABLES = [spec for spec in outputs.TABLES if spec.attribute and spec.feature != "lists"]


class Result(HasFrames, tables=TABLES):
    """Gene modules and their tables, as `find_modules` and `load` return them.

    Each table is a data frame with the columns of its file, and is worked out when first used.
    `modules`, `notes` and the report need each module's stability, which takes the refits.

    Attributes
    ----------
    genes, hierarchy : DataFrame
        Each gene's module, and its modules at five levels.
    modules, enrichment, support : DataFrame
        A row for each module; for each of its enriched terms; and for each layer with edges in it.
    complexes, complex_summary : DataFrame
        The genes of each complex, and a row for each complex.
    activity, hubs, traits, conditions, sample_qc : DataFrame
        The modules in the samples of the expression tables, and how odd each sample is.
    preservation : DataFrame
        Whether each of the `modules` that were given is co-expressed in each expression table.
    scores : dict
        The metrics of summary.json.
    notes : Notes
        How the inputs were read (`readings`), the `counts` of what was dropped, and `warnings`.

    Examples
    --------
    >>> cliques = [[f"{letter}{n}" for n in range(8)] for letter in "ABCD"]
    >>> edges = pd.DataFrame([pair for x in cliques for pair in itertools.combinations(x, 2)])
    >>> result = nfcce.find_modules(edges, k=4, references={"known": cliques[0]})
    >>> result.modules[["module", "genes", "reference_set"]].head(2)
       module  genes reference_set
    0       1      8         known
    1       2      8           NaN
    """

    def __init__(self, analysis: Pipeline) -> None:
        super().__init__()
        self._pipeline = analysis

    @property
    @for_python
    def scores(self) -> dict[str, float | None]:
        """The metrics of summary.json."""
        return dict(self._pipeline.analysis.run.metrics)

    @property
    @for_python
    def notes(self) -> Notes:
        """How the inputs were read (`readings`), `counts` of what was dropped, and `warnings`."""
        return notes_of(self._pipeline.with_stability)

    @for_python
    def at(self, level: str) -> "Result":
        """Return the result with another level of the hierarchy as its modules. It refits nothing.

        Parameters
        ----------
        level : {"finest", "finer", "module", "coarser", "coarsest"}
            A column of `hierarchy`. With expression, the coarsest modules are the programmes.

        Returns
        -------
        Result
            It has that level's names, support, stability, activity and traits.

        Examples
        --------
        >>> nfcce.find_modules(edges).at("coarsest")
        <nfcce.Result: 4 modules hold 32 of 32 genes>
        """
        check_level(level, self._pipeline.fit.record["method"])
        return Result(self._pipeline.at(level))

    @for_python
    def draw(self, module: int | str) -> "Figure":
        """Draw one module's most central genes, with their edges in each layer.

        Parameters
        ----------
        module : int or str
            The module's number, or its name.

        Returns
        -------
        matplotlib.figure.Figure

        Examples
        --------
        >>> result.draw(1).savefig("module.pdf")
        """
        from nfcce.analysis.expression.members import whole_module_names
        from nfcce.report.figures.module_picture import draw_module

        if not self._pipeline.data.multiplex:
            raise InputError("there are no edges to draw. Give `network` beside `modules`.")
        if str(module) not in (names := whole_module_names(self._pipeline.fit)):
            is_named = self._pipeline.data.modules
            allowed = f"one of {examples(names)}" if is_named else f"from 1 to {len(names)}"
            raise InputError(f"`module` must be {allowed}, not {module!r}.")
        return draw_module(self._pipeline.analysis, str(module))

    @for_python
    def draw_traits(self, traits: str | Iterable[str] | None = None, *, top: int = 50) -> "Figure":
        """Draw the heat map of this result's modules by traits. It refits nothing.

        Each cell has the effect of the table `traits`, and a star if q is at most 0.05. The caption
        says what was left out. For the programmes, use ``result.at("coarsest").draw_traits()``.

        Parameters
        ----------
        traits : str or list of str, optional
            The traits to draw, in this order. By default all, or the 40 with most hits.
        top : int, default 50
            The most modules to draw. Those most strongly tied to these traits come first.

        Returns
        -------
        matplotlib.figure.Figure

        Examples
        --------
        >>> import numpy as np
        >>> rng = np.random.default_rng(0)
        >>> signals = rng.normal(size=(2, 30))
        >>> values = 8 + signals.repeat(20, axis=0) + rng.normal(0, 0.3, size=(40, 30))
        >>> table = pd.DataFrame(values).add_prefix("g", axis=0).add_prefix("s")
        >>> samples = pd.DataFrame({"weight": signals[0]}, table.columns)
        >>> modules = {"blue": table.index[:20].tolist(), "brown": table.index[20:].tolist()}
        >>> study = nfcce.find_modules(modules=modules, expression=table, samples=samples)
        >>> study.draw_traits().savefig("modules_by_trait.pdf")
        """
        from nfcce.report.figures.traits import draw_traits

        tests = outputs.TRAITS.rows(self._pipeline.expression_tables)
        if not (tested := list(dict.fromkeys(test.trait for test in tests))):
            raise InputError("no trait was tested. Give `expression`, and `samples` with traits.")
        if isinstance(top, bool) or not isinstance(top, Integral) or top < 1:
            raise InputError(f"`top` must be a whole number of 1 or more, not {top!r}.")
        wanted = None if traits is None else [traits] if isinstance(traits, str) else list(traits)
        if wanted is not None and not (wanted and set(wanted) <= set(tested)):
            raise InputError(f"`traits` must be among {examples(tested)}, not {traits!r}.")
        return draw_traits(self._pipeline.analysis, top, wanted)

    @for_python
    def query(
        self,
        lists: types.Input | Iterable[str | int] | Mapping[str, Iterable[str | int]],
        *,
        top: int = TOP,
        **reading: types.ReadingOption,
    ) -> QueryResult:
        """Find the genes that belong with a list, as `nfcce query` does. It refits nothing.

        Parameters
        ----------
        lists : list of genes, dict of such lists by name, path or data frame
            The genes to start from.
        top : int, default 100
            The number of candidates for each list.
        **reading
            How to read a path or a data frame, such as `gene_column` or `sheet`. A table of
            results becomes the lists `up` and `down`, by `fdr`, `min_change`, `max_genes` and
            `score_column`, unless `all_rows` is set.

        Returns
        -------
        QueryResult
            It has the data frames `candidates`, `lists` and `modules`, and can `write` them.

        Examples
        --------
        >>> found = result.query(["A0", "A1", "A2", "A3", "A4", "A5"])
        >>> found.candidates.gene.tolist()
        ['A6', 'A7']
        """
        if self._pipeline.data.modules:
            raise InputError("`query` needs modules that were found here. Leave out `modules`.")
        return query(self._pipeline, lists, top, reading)

    @for_python
    def write(self, folder: types.Path, report: bool | None = None) -> None:
        """Write the files of `nfcce cluster`, or of `nfcce score` if the modules were given.

        Parameters
        ----------
        folder : path
            It is made if need be. Older results in it are replaced, and no other file is touched.
        report : bool, optional
            Whether to write the report and the tables about the modules too. By default they are
            written with annotations, references, an organism or given modules.

        Examples
        --------
        >>> result.write("modules")
        >>> pd.read_csv("modules/modules.tsv", sep="\\t").columns.tolist()
        ['gene', 'module', 'membership']
        """
        data = self._pipeline.data
        is_annotated = bool(data.annotations or data.references or self._pipeline.dataset.aliases)
        wanted = is_annotated if report is None else report
        self._pipeline.write(folder, wanted or bool(data.modules))

    @for_python
    def _table(self, spec: TableSpec[Any]) -> Table | None:
        """Return a table, and run no more than it needs."""
        pipeline = self._pipeline
        if spec is outputs.MODULES and pipeline.data.modules:  # They have names, and may overlap.
            genes = pipeline.analysis.rows(outputs.GENES)
            return Table(spec.columns, [(x.gene, x.module or "0", x.membership) for x in genes])
        if spec.feature == "fit":
            return pipeline.fit.tables().get(spec.name)
        if spec.feature == "expression":
            return pipeline.expression_tables.get(spec.name)
        analysis = pipeline.with_stability if "stability" in spec.columns else pipeline.analysis
        return analysis.tables.get(spec.name)

    def __repr__(self) -> str:
        partition = self._pipeline.fit.partition
        assert partition
        sizes, genes = partition.sizes, len(partition.genes)
        return f"<nfcce.Result: {len(sizes):,} modules hold {sizes.sum():,} of {genes:,} genes>"

    @for_python
    def _repr_html_(self) -> str:
        """Show the warnings, the findings and the largest modules. This starts no refit."""
        from nfcce.report.findings import findings

        analysis = vars(self._pipeline).get("with_stability") or self._pipeline.analysis
        warnings = [f"<strong>Warning:</strong> {escape(x)}" for x in notes_of(analysis).warnings]
        sentences = map(escape, findings(MethodComparison("", "", [analysis.run]), analysis))
        items = "".join(f"<li>{item}</li>" for item in [*warnings, *sentences])
        columns = ["module", "name", "genes", "core_genes", "stability", "supporting_layers"]
        summary = frame(analysis.tables[outputs.MODULE_SUMMARY.name])
        largest = summary[columns].head().dropna(axis=1, how="all")
        table = largest.to_html(index=False, na_rep="", float_format="{:.2f}".format)
        return f"<p><strong>{escape(repr(self)[1:-1])}</strong></p><ul>{items}</ul>{table}"


def notes_of(analysis: "Analysis") -> Notes:
    """Return the analysis's notes, with every warning that its report would show."""
    from nfcce.report.findings import warnings

    found = warnings(MethodComparison("", "", [analysis.run]), analysis)
    return replace(analysis.notes, warnings=analysis.alarms + found)
