"""Prioritise the candidates of each gene list, and tabulate them with its test and its modules."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import triu
from scipy.stats import false_discovery_control

from nfcce.analysis.gene_lists.coherence import LEVEL, Coherence, coherence
from nfcce.analysis.gene_lists.features import links, prepare, within
from nfcce.analysis.gene_lists.overlaps import overlap_p_values
from nfcce.analysis.gene_lists.ranking import Ranking, rank
from nfcce.analysis.record import Analysis
from nfcce.data.gene_lists import GeneList, GeneLists
from nfcce.data.multiplex import Multiplex
from nfcce.io import outputs
from nfcce.io.outputs import CandidateRow, ListModuleRow, ListRow
from nfcce.io.report_tables import (
    CANDIDATES_DRAWN,
    EDGES_DRAWN,
    LIST_MEMBERS,
    LIST_NETWORKS,
    LIST_RULES,
    LISTS_DRAWN,
    ListNetworkRow,
)
from nfcce.methods.kernels import parallel
from nfcce.progress import progress

MEMBERS_NAMED = 10  # For each candidate.
BATCH = 16  # Lists between two steps of the progress bar.
MEMBERS_DRAWN = 40


class Prioritised(NamedTuple):
    """The results for one list."""

    gene_list: GeneList
    summary: ListRow
    shares: list[float] | list[None]  # How much each layer counted.
    candidates: list[CandidateRow]
    modules: list[ListModuleRow]


class Prioritiser:
    """A multiplex and its modules, made ready for any number of lists.

    Each layer has the weight that it had in the fit.
    """

    def __init__(self, multiplex: Multiplex, analysis: Analysis) -> None:
        self.analysis, self.genes, self.layers = analysis, multiplex.genes, list(multiplex.layers)
        learnt = analysis.run.fit.get("layer_weights")
        weights = [learnt[name] for name in self.layers] if learnt else multiplex.weights
        self.prepared = prepare(list(multiplex.layers.values()), weights)
        self.modules = analysis.rows(outputs.MODULE_SUMMARY)
        labels = {row.module: label for label, row in enumerate(self.modules)}
        label_of = {
            row.gene: labels[row.module] for row in analysis.rows(outputs.GENES) if row.module
        }
        self.labels = np.array([label_of.get(gene, -1) for gene in self.genes])

    def prioritise(self, given: GeneLists, top: int, seed: int, threads: int | None) -> Analysis:
        """Return the analysis with the lists' tables added, and `top` candidates for each."""
        results: list[Prioritised] = []
        with parallel.threads(threads), progress("query", len(given.lists), "lists") as advance:
            for rows in parallel.row_blocks(len(given.lists), BATCH):
                batch = given.lists[rows]
                results += parallel.parallel_map(lambda x: self._one_list(x, top, seed), batch)
                advance(len(batch))
        best = sorted(results, key=lambda x: (x.summary.p or 1, -(x.summary.recovery or 0)))
        shares = (f"share_{layer}" for layer in self.layers)
        tables = (
            outputs.LISTS.table(((*x.summary, *x.shares) for x in results), shares)
            | outputs.CANDIDATES.table(row for x in results for row in x.candidates)
            | outputs.LIST_MODULES.table(row for x in results for row in x.modules)
            | LIST_NETWORKS.table(map(self._network, best[:LISTS_DRAWN]))
            | LIST_MEMBERS.table((x.name, self._names(x.members)) for x in given.lists)
            | LIST_RULES.table((x.name, x.direction, x.rule) for x in given.lists if x.rule)
        )
        analysis = self.analysis
        return replace(
            analysis, tables=analysis.tables | tables, notes=analysis.notes + given.notes
        )

    def _one_list(self, gene_list: GeneList, top: int, seed: int) -> Prioritised:
        if not len(members := gene_list.members):
            return Prioritised(gene_list, _summary(gene_list), [None] * len(self.layers), [], [])
        ranking = rank(self.prepared, members)
        rng = np.random.default_rng([seed, *members])  # No list's result depends on another's.
        test = (
            coherence(self.prepared, members, rng, gene_list.background)
            if len(members) > 1
            else None
        )
        return Prioritised(
            gene_list,
            _summary(gene_list, test),
            ranking.shares.round(3).tolist(),
            list(self._candidates(gene_list, ranking, top)),
            sorted(self._overlaps(gene_list), key=lambda row: row.p),
        )

    def _candidates(
        self, gene_list: GeneList, ranking: Ranking, top: int
    ) -> Iterator[CandidateRow]:
        genes, members = ranking.genes[:top], gene_list.members
        rows = zip(genes, ranking.scores, *links(self.prepared, genes, members), strict=False)
        for place, (gene, score, by_member, by_layer, linked) in enumerate(rows, start=1):
            yield CandidateRow(
                list=gene_list.name,
                gene=self.genes[gene],
                rank=place,
                score=round(float(score), 3),
                links=int(linked),
                layers=[self.layers[at] for at in _strongest(by_layer)],
                members=self._names(members[_strongest(by_member)[:MEMBERS_NAMED]]),
            )

    def _overlaps(self, gene_list: GeneList) -> Iterator[ListModuleRow]:
        """Test each module that holds a member, and correct over all the modules."""
        members, labels = gene_list.members, self.labels[gene_list.members]
        met = np.unique(labels[labels >= 0])
        p = np.ones(len(self.modules))
        genes, strata, inside = within(gene_list.background, self.prepared.strata, members)
        p[met] = overlap_p_values(strata, self.labels[genes], inside)[met]
        q = false_discovery_control(p)
        for label in met:
            module, shared = self.modules[label], self._names(members[labels == label])
            yield ListModuleRow(
                list=gene_list.name,
                module=module.module,
                shared=len(shared),
                p=float(p[label]),
                q=float(q[label]),
                module_size=module.genes,
                name=module.name,
                genes=shared,
            )

    def _network(self, result: Prioritised) -> ListNetworkRow:
        """Pick the best connected members, and each layer's strongest edges that touch one."""
        members = result.gene_list.members
        inside = self.prepared.total[members][:, members].sum(axis=1)
        shown = members[np.argsort(-inside, kind="stable")[:MEMBERS_DRAWN]]
        candidates = [self.genes.index(row.gene) for row in result.candidates[:CANDIDATES_DRAWN]]
        genes, edges = np.array([*shown, *candidates], int), {}
        for name, layer in zip(self.layers, self.prepared.layers, strict=True):
            pairs = triu(layer[shown][:, genes], format="coo")
            if len(kept := _strongest(pairs.data)[:EDGES_DRAWN]):
                edges[name] = sorted(np.transpose(pairs.coords)[kept].tolist())
        return ListNetworkRow(result.gene_list.name, self._names(shown), edges)

    def _names(self, genes: np.ndarray) -> list[str]:
        return [self.genes[gene] for gene in genes]


def _summary(gene_list: GeneList, test: Coherence | None = None) -> ListRow:
    counts = gene_list.name, gene_list.given, len(gene_list.members)
    if not test:
        verdict = "One gene cannot be tested for coherence, so these are simply its neighbours."
        if not len(gene_list.members):
            verdict = "None of its genes is in the network."
        if gene_list.rule and not gene_list.given:
            verdict = "No gene passes in this direction."
        return ListRow(*counts, None, None, None, None, verdict, gene_list.unmatched)
    verdict = "coherent" if test.coherent else "not coherent, so do not trust its candidates"
    drawn = "" if gene_list.background is None else ", drawn from the genes that were tested"
    sentence = (
        f"The list is {verdict}: {test.recovery:.0%} of its genes are found again when held out, "
        f"against {test.by_chance:.0%} in random lists of the same size and degrees{drawn}. "
        f"{_reason(test)}"
    )
    return ListRow(*counts, *test, test.coherent, sentence, gene_list.unmatched)


def _reason(test: Coherence) -> str:
    """Say what decided the verdict, since the shares alone may seem to contradict it."""
    p = f"p = {test.p:.2g}"
    if test.p > LEVEL:
        return f"Random lists are too often linked as closely: {p}, and {LEVEL} or less is needed."
    if not test.coherent:
        return f"Its genes are linked more closely ({p}), but no more of them are found again."
    return f"Random lists are seldom linked as closely: {p}."


def _strongest(weights: np.ndarray) -> np.ndarray:
    """Return the positions of the positive weights, the largest first."""
    return np.argsort(-weights, kind="stable")[: np.count_nonzero(weights)]
