"""Run a whole analysis in one process: load, fit, annotate and write.

The commands use this directly, and Python through `Result`. The rules take the same steps, each in
a job of its own.
"""

import logging
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Self

from nfcce.analysis.fit import Fit, fit
from nfcce.analysis.load import load, matcher
from nfcce.analysis.messages import NOISE
from nfcce.analysis.provenance import Provenance
from nfcce.data.gene_ids import examples
from nfcce.data.gene_lists import GeneLists
from nfcce.data.levels import DEFAULT_LEVEL
from nfcce.data.loaded import Data
from nfcce.io import outputs
from nfcce.io.dataset import Dataset
from nfcce.io.files import StrPath, read_json, write_json, write_table
from nfcce.io.folder import DERIVED, check_output_dir, is_ours, replacing
from nfcce.io.gene_sets.lists import Matcher
from nfcce.io.output_specs import Tables
from nfcce.methods.registry import METHODS

if TYPE_CHECKING:
    from nfcce.analysis.gene_lists.tables import Prioritiser
    from nfcce.analysis.modules.stability import Stability
    from nfcce.analysis.record import Analysis
    from nfcce.api.settings import Settings

log = logging.getLogger(__name__)


def output_files(dataset: Dataset, method: str | None, report: bool) -> list[str]:
    """Name the files that a run writes. With no `method`, the modules come from a file."""
    if method is None:
        return outputs.score_files(dataset.given)
    has_hierarchy = METHODS[method].has_hierarchy
    given = outputs.with_hierarchy(dataset.given) if has_hierarchy else dataset.given
    names = outputs.files("input", "fit", "expression", "programmes", "lists", given=given)
    return names + outputs.files("modules", "report", given=given) if report else names


@dataclass
class Pipeline:
    """A data set and its modules. Each later step runs when it is first needed, and only once.

    The later steps import their own code, so that a plain fit does not wait for it.
    """

    dataset: Dataset
    data: Data
    fit: Fit
    settings: "Settings"
    provenance: Provenance
    origin: "Pipeline | None" = None  # The same at the default level, whose refits serve all.

    @classmethod
    def cluster(
        cls,
        dataset: Dataset,
        settings: "Settings",
        provenance: Provenance,
        networks: Data | None = None,
    ) -> "Pipeline":
        """Find modules. Every file is read and checked before the fit starts."""
        method, parameters = settings.estimator()
        data = load(dataset, settings.threads, networks)
        assert data.multiplex
        found = fit(
            data.multiplex,
            method,
            parameters,
            expression=data.expression,
            samples=data.samples,
            threads=settings.threads,
        )
        return cls(dataset, data, found, settings, provenance).at(settings.level)

    @classmethod
    def score(
        cls,
        dataset: Dataset,
        settings: "Settings",
        provenance: Provenance,
        networks: Data | None = None,
    ) -> Self:
        """Take the modules from the data set's file. If nfcce found them, its warnings stay."""
        data = load(dataset, settings.threads, networks)
        assert dataset.modules and data.modules
        path = Path(dataset.modules.path)
        if path.name == outputs.MODULES.name and is_ours(
            record := path.with_name(outputs.FIT.name)
        ):
            for warning in read_json(record).get("warnings", []):
                if not (data.multiplex and warning == NOISE):  # The layers will be tested again.
                    data.modules.notes.warn(warning)
        return cls(dataset, data, Fit.given(data.modules), replace(settings, refits=0), provenance)

    def at(self, level: str) -> "Pipeline":
        """Return the same fit, with this level of its hierarchy as the modules."""
        origin = self.origin or self
        if level == DEFAULT_LEVEL:
            return origin
        assert origin.data.multiplex
        found = origin.fit.at(level, origin.data.multiplex)
        log.info("The %s level has %d modules", level, len(found.module_names))
        provenance = origin.provenance + Provenance({"level": level})
        return replace(origin, fit=found, provenance=provenance, origin=origin)

    @property
    def title(self) -> str:
        if self.dataset.modules:
            return Path(self.dataset.modules.path).name
        layers = self.data.multiplex.layers if self.data.multiplex else []
        return self.dataset.title or examples(layers)

    @cached_property
    def expression_tables(self) -> Tables:
        from nfcce.analysis.expression.tables import expression_tables

        return expression_tables(self.data, self.fit, self.settings.seed)

    @cached_property
    def analysis(self) -> "Analysis":
        """Every table, but with no stability."""
        from nfcce.analysis.annotate import annotate

        return annotate(self.data, self.fit, self.settings.seed)

    @cached_property
    def with_stability(self) -> "Analysis":
        """The same after the refits."""
        from nfcce.analysis.modules.stability import with_stability

        return with_stability(self.analysis, (self.origin or self).stability)

    @cached_property
    def stability(self) -> "Stability":
        from nfcce.analysis.modules.stability import Stability, stability

        if not (settings := self.settings).refits:
            return Stability()
        model = self.fit.estimator(settings.threads)
        return stability(self.fit.levels, self.data, model, settings.refits, settings.seed)

    @cached_property
    def matcher(self) -> Matcher:
        assert self.data.multiplex
        return matcher(self.dataset, self.data.multiplex.genes)

    @cached_property
    def _prioritiser(self) -> "Prioritiser":
        from nfcce.analysis.gene_lists.tables import Prioritiser

        assert self.data.multiplex
        return Prioritiser(self.data.multiplex, self.analysis)

    def with_lists(self, lists: GeneLists, top: int) -> "Analysis":
        """Return the analysis with these lists' candidates. It refits nothing."""
        return self._prioritiser.prioritise(lists, top, self.settings.seed, self.settings.threads)

    def write(self, folder: StrPath, report: bool) -> None:
        """Write the files of `nfcce cluster`, or of `nfcce score`."""
        self._write(folder, (lambda: self.with_stability) if report else None, self.provenance)

    def write_query(self, folder: StrPath, analysis: "Analysis", asked: Provenance) -> None:
        """Write the files of `nfcce query`."""
        provenance = self.provenance + asked
        provenance.settings.pop("refits", None)
        self._write(folder, lambda: analysis, provenance, outputs.files("lists"))

    def _write(
        self,
        folder: StrPath,
        get_analysis: "Callable[[], Analysis] | None",
        provenance: Provenance,
        more_files: Collection[str] = (),
    ) -> None:
        """Check the folder, then run what is left to run, and swap all the files in together."""
        folder = Path(folder).expanduser()
        method = None if self.data.modules else self.fit.record["method"]
        names = [*output_files(self.dataset, method, bool(get_analysis)), *more_files]
        check_output_dir(folder, names, provenance.checksums)
        analysis = get_analysis() if get_analysis else None
        if method:
            older = [*DERIVED, *outputs.files("fit")]
        else:  # Scoring leaves alone what a fit wrote into this folder.
            older = outputs.files("modules", "report", given={"network"})
            if self.data.expression or is_ours(folder / outputs.PRESERVATION.name):
                older += outputs.files("expression", "preservation")  # Never those of two runs.
                older.append(outputs.TRAITS_PDF.name)
        with replacing(folder, older) as new:
            if method:
                self._write_fit(new, names, provenance)
            if analysis:
                self._write_analysis(new, analysis, names, provenance)
            elif self.data.expression:
                self._write_expression(new, names)
        log.info("Wrote %s", folder / (outputs.REPORT if analysis else outputs.MODULES).name)

    def _write_fit(self, folder: Path, names: list[str], provenance: Provenance) -> None:
        assert self.data.multiplex
        self.fit.write(folder, names)
        write_table(folder / outputs.LAYERS.name, *self.data.multiplex.table())
        write_table(folder / outputs.NOTES.name, *self.data.multiplex.notes.table())
        write_json(folder / outputs.PROVENANCE.name, provenance.record())

    def _write_expression(self, folder: Path, names: list[str]) -> None:
        """Write the tables that expression gets even with no report, and so with no refits."""
        from nfcce.analysis.expression.programmes import programme_tables

        tables = self.expression_tables | programme_tables(self.data, self.fit, self.settings.seed)
        for name in tables.keys() & set(names):
            write_table(folder / name, *tables[name].flat())

    def _write_analysis(
        self, folder: Path, analysis: "Analysis", names: list[str], provenance: Provenance
    ) -> None:
        from nfcce.analysis.comparison.record import MethodComparison
        from nfcce.analysis.export import WRITERS, export
        from nfcce.report.page import write_report

        for name in names:
            if name in analysis.tables or name in WRITERS:
                export(analysis, folder / name)
        if outputs.TRAITS_PDF.name in names and outputs.TRAITS in analysis:
            from nfcce.report.figures.traits import write_traits  # Matplotlib is slow to import.

            write_traits(analysis, folder / outputs.TRAITS_PDF.name)
        comparison = MethodComparison(self.title, self.title, [analysis.run])
        write_report(
            folder / outputs.REPORT.name, [comparison], [analysis], None, provenance.record()
        )
