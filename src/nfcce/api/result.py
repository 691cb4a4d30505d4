"""Modules with all that is known of them, and the two ways to come by them."""

import logging
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any

from nfcce.analysis.comparison.record import MethodComparison
from nfcce.analysis.export import sheets, write_exports
from nfcce.analysis.fit import Fit
from nfcce.analysis.load import Knowledge, Network
from nfcce.analysis.modules.stability import stability
from nfcce.analysis.provenance import Provenance
from nfcce.analysis.record import Explanation
from nfcce.api.frames import frame, frame_of
from nfcce.api.query_result import Query
from nfcce.api.question import Question, ask
from nfcce.data.gene_lists import TOP
from nfcce.data.gene_sets import GeneSets
from nfcce.data.notes import Notes
from nfcce.data.table import Table
from nfcce.errors import InputError
from nfcce.io import folder as folders
from nfcce.io.files import StrPath, write_json, write_table
from nfcce.io.gene_sets.lists import Matcher
from nfcce.progress import for_python
from nfcce.report.findings import alarms, findings, warnings

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

    from nfcce.analysis.expression.tables import Expressed
    from nfcce.analysis.gene_lists.tables import Answerer

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Analysis:
    """A partition, and all that it takes to explain it."""

    title: str
    fit: Fit
    network: Network | None
    knowledge: Knowledge
    origin: Provenance
    refits: int = 0
    threads: int | None = None
    names: list[str] | None = None  # Of another tool's modules,
    overlapping: GeneSets | None = None  # the modules whole, if they overlap,
    notes: Notes = field(default_factory=Notes)  # and how their file was read.


class Result:
    """What `find_modules` returns. Its tables are data frames with the columns of the files.

    The modules are explained when first needed, which refits them to measure their stability.
    """

    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis

    @property
    def genes(self) -> "DataFrame":
        """Each gene's module (0 for none) and membership, as in modules.tsv."""
        return frame(self._analysis.fit.sheets()["modules.tsv"]).astype({"membership": float})

    @property
    def hierarchy(self) -> "DataFrame | None":
        """Each gene's module at five levels, as in hierarchy.tsv, if the method has them."""
        return frame_of(self._analysis.fit.sheets(), "hierarchy.tsv")

    @property
    def complexes(self) -> "DataFrame | None":
        """A row for each gene of each complex, as in complexes.tsv, if the method finds them."""
        return frame_of(self._analysis.fit.sheets(), "complexes.tsv")

    @property
    def complex_summary(self) -> "DataFrame | None":
        """A row for each complex, as in complex_summary.tsv."""
        return frame_of(sheets(self._explanation), "complex_summary.tsv")

    @property
    def activity(self) -> "DataFrame | None":
        """Each module's eigengene in each sample, as in activity.tsv, if there is expression."""
        return frame_of(self._sample_sheets, "activity.tsv")

    @property
    def traits(self) -> "DataFrame | None":
        """A row for each module and trait, as in traits.tsv, if `samples` were given."""
        return frame_of(self._sample_sheets, "traits.tsv")

    @property
    def conditions(self) -> "DataFrame | None":
        """A row for each module and condition, as in conditions.tsv, if `split_by` was given."""
        return frame_of(self._sample_sheets, "conditions.tsv")

    @property
    def modules(self) -> "DataFrame":
        """A row for each module, as in module_summary.tsv."""
        return frame(sheets(self._explanation)["module_summary.tsv"])

    @property
    def enrichment(self) -> "DataFrame":
        """A row for each module and enriched term, as in enrichment.tsv."""
        return frame(sheets(self._explanation)["enrichment.tsv"])

    @property
    def support(self) -> "DataFrame":
        """A row for each module and layer with an edge inside it, as in layer_support.tsv."""
        return frame(sheets(self._explanation)["layer_support.tsv"])

    @property
    def scores(self) -> dict[str, float | None]:
        """The metrics of summary.json."""
        return dict(self._explanation.run.metrics)

    @property
    def notes(self) -> Notes:
        """How the inputs were read (`readings`), `counts` of what was dropped, and `warnings`."""
        explanation = self._explanation
        doubts = alarms(explanation) + warnings(self._card(explanation), explanation)
        return replace(explanation.notes, warnings=doubts)

    def draw(self, module: int | str) -> "Figure":
        """A Matplotlib figure of one module's most central genes, with their edges by layer."""
        from nfcce.report.figures.module_picture import draw_module

        if str(module) not in (names := [row.module for row in self._explanation.modules]):
            raise InputError(f"`module` must be from 1 to {len(names)}, not {module!r}.")
        return draw_module(self._explanation, str(module))

    @for_python
    def query(self, lists: Any, *, top: int = TOP, **reading: Any) -> Query:
        """Find the genes that belong with a list, as `nfcce query` does. It refits nothing.

        Parameters
        ----------
        lists : a list of genes, a dict of such lists by name, a path or a data frame.
        top : the number of candidates for each list.
        reading : how to read a path or a data frame, such as `gene_column` or `sheet`.
        """
        return self._answer(ask(lists, self._matcher, top, reading))

    @for_python
    def write(self, folder: StrPath, report: bool | None = None) -> None:
        """Write the files of `nfcce cluster`.

        By default the report and the tables about the modules are among them if annotations or
        references were given.
        """
        known = self._analysis.knowledge
        report = bool(known.annotations or known.references) if report is None else report
        explain = (lambda: self._explanation) if report else None
        self._write(folder, self._analysis.origin, self._sample_sheets, explain)

    def _write(
        self,
        folder: StrPath,
        origin: Provenance,
        tables: dict[str, Table],
        explain: Callable[[], Explanation] | None,
    ) -> None:
        analysis, folder, report = self._analysis, Path(folder).expanduser(), bool(explain)
        ours = analysis.names is None
        outputs = folders.names(bool(analysis.fit.hierarchy), report, tables)
        folders.check_output_dir(folder, outputs if ours else folders.REPORTED, origin.checksums)
        explanation = explain() if explain else None
        older = [*folders.OF_THE_MODULES, *folders.OF_A_HIERARCHY] if ours else folders.REPORTED
        with folders.replacing(folder, older) as new:
            if ours and analysis.network:
                analysis.fit.write(new)
                for name, sheet in tables.items():
                    write_table(new / name, *sheet)
                write_table(new / "layers.tsv", *analysis.network.table())
                write_table(new / "multiplex.notes.tsv", *analysis.network.notes.table())
                write_json(new / "provenance.json", origin.record())
            if explanation:
                from nfcce.report.page import write_report

                write_exports(new, explanation)
                write_json(new / "summary.json", explanation.run.metrics)
                cards = [self._card(explanation)]
                write_report(new / "report.html", cards, [explanation], None, origin.record())
        log.info("Wrote %s", folder / ("report.html" if report else "modules.tsv"))

    def _answer(self, question: Question) -> Query:
        analysis, (lists, top, notes, asked) = self._analysis, question
        seed = analysis.origin.settings["seed"]
        tables, explanation = self._answerer(lists, notes, top, seed, analysis.threads)
        origin = analysis.origin + asked
        origin.settings.pop("refits", None)
        written = self._sample_sheets | tables
        return Query(tables, lambda to: self._write(to, origin, written, lambda: explanation))

    @cached_property
    def _matcher(self) -> Matcher:
        network = self._analysis.network
        assert network
        return Matcher(network.genes, network.mapping, self._analysis.knowledge.source)

    @cached_property
    def _answerer(self) -> "Answerer":
        from nfcce.analysis.gene_lists.tables import Answerer

        assert self._analysis.network
        return Answerer.of(self._analysis.network, self._explain(refits=0))

    @cached_property
    @for_python
    def _explanation(self) -> Explanation:
        return self._explain(self._analysis.refits)

    def _explain(self, refits: int) -> Explanation:
        from nfcce.analysis.annotate import explain  # A plain fit should not wait for this.

        analysis = self._analysis
        fit, network, known = analysis.fit, analysis.network, analysis.knowledge
        refitted, seed = None, analysis.origin.settings["seed"]
        if network and refits:
            estimator = fit.estimator(analysis.threads)
            refitted = stability(fit.partition, network, estimator, refits, seed)
        found = explain(
            fit.record,
            fit.partition,
            network,
            known.annotations,
            known.references,
            stability=refitted,
            hierarchy=fit.hierarchy,
            complexes=fit.complexes,
            expressed=self._expressed,
            names=analysis.names,
            overlapping=analysis.overlapping,
            seed=seed,
        )
        return replace(found, notes=analysis.notes + found.notes)

    @cached_property
    def _expressed(self) -> "Expressed | None":
        partition, network = self._analysis.fit.partition, self._analysis.network
        if not (partition and network and network.assays):
            return None
        from nfcce.analysis.expression.tables import in_samples

        return in_samples(partition, network.assays, self._analysis.origin.settings["seed"])

    @property
    def _sample_sheets(self) -> dict[str, Table]:
        return self._expressed.sheets if self._expressed else {}

    def _card(self, explanation: Explanation) -> MethodComparison:
        return MethodComparison(self._analysis.title, self._analysis.title, [explanation.run])

    def __repr__(self) -> str:
        partition = self._analysis.fit.partition
        assert partition
        sizes, genes = partition.sizes, len(partition.genes)
        return f"<nfcce.Result: {len(sizes):,} modules hold {sizes.sum():,} of {genes:,} genes>"

    def _repr_html_(self) -> str:
        doubts = [f"<strong>Warning:</strong> {escape(text)}" for text in self.notes.warnings]
        found = map(escape, findings(self._card(self._explanation), self._explanation))
        items = "".join(f"<li>{item}</li>" for item in [*doubts, *found])
        columns = ["module", "name", "genes", "core_genes", "stability", "supporting_layers"]
        largest = self.modules[columns].head().dropna(axis=1, how="all")
        table = largest.to_html(index=False, na_rep="", float_format="{:.2f}".format)
        return f"<p><strong>{escape(repr(self)[1:-1])}</strong></p><ul>{items}</ul>{table}"
