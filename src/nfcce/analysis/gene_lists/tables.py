"""Answer each gene list: its candidates, whether to believe them, and its modules."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import triu
from scipy.stats import false_discovery_control

from nfcce.analysis.gene_lists.coherence import Coherence, coherence
from nfcce.analysis.gene_lists.features import Graphs, links, prepare
from nfcce.analysis.gene_lists.overlaps import overlap_p_values
from nfcce.analysis.gene_lists.ranking import rank
from nfcce.analysis.record import Explanation
from nfcce.data.gene_lists import GeneList
from nfcce.data.multiplex import Multiplex
from nfcce.data.notes import Notes
from nfcce.data.table import Table
from nfcce.methods.kernels import parallel
from nfcce.progress import progress
from nfcce.scores.enrichment import FALSE_DISCOVERY_RATE

NAMED = 10  # Members named for each candidate.
BATCH = 16  # Lists between two steps of the progress bar.
# The page draws this many lists, and has a few candidates of each of the others.
DRAWN, DRAWN_MEMBERS, DRAWN_CANDIDATES, DRAWN_EDGES, BRIEF = 30, 40, 20, 200, 3


class Candidate(NamedTuple):
    gene: str
    rank: int
    score: float
    links: int
    layers: list[str]
    members: list[str]


class Overlap(NamedTuple):
    module: str
    shared: int
    p: float
    q: float
    module_size: int
    name: str | None
    genes: str


class Answer(NamedTuple):
    asked: GeneList
    candidates: list[Candidate]
    shares: list[float]
    test: Coherence | None
    overlaps: list[Overlap]

    @property
    def verdict(self) -> str:
        if not len(self.asked.members):
            return "None of its genes is in the network."
        if not self.test:
            return "One gene cannot be tested for coherence, so these are simply its neighbours."
        figures = (
            f"{self.test.recovery:.0%} of its genes are found again when held out, against "
            f"{self.test.by_chance:.0%} in random lists of the same size and degrees"
        )
        if self.test.coherent:
            return f"The list is coherent: {figures}."
        return f"The list is not coherent, so do not trust its candidates: {figures}."


@dataclass(frozen=True)
class Answerer:
    """A multiplex and its explained modules, made ready for any number of lists."""

    multiplex: Multiplex
    explanation: Explanation
    graphs: Graphs
    labels: np.ndarray  # Each gene's place among the explanation's modules, or -1.

    @classmethod
    def of(cls, multiplex: Multiplex, explanation: Explanation) -> "Answerer":
        """Each layer has the weight that it had in the fit."""
        learnt = explanation.run.fit.get("layer_weights")
        weights = [learnt[name] for name in multiplex.layers] if learnt else multiplex.weights
        place = {row.module: at for at, row in enumerate(explanation.modules)}
        label = {row.gene: place[row.module] for row in explanation.genes if row.module}
        labels = np.array([label.get(gene, -1) for gene in multiplex.genes])
        graphs = prepare(list(multiplex.layers.values()), weights)
        return cls(multiplex, explanation, graphs, labels)

    def __call__(
        self, lists: Sequence[GeneList], notes: Notes, top: int, seed: int, threads: int | None
    ) -> tuple[dict[str, Table], Explanation]:
        """The tables by the names of their files, and the explanation with the lists' page."""
        answers: list[Answer] = []
        with parallel.threads(threads), progress("query", len(lists), "lists") as advance:
            for batch in parallel.row_blocks(len(lists), BATCH):
                answers += parallel.parallel_map(lambda x: self._answer(x, top, seed), lists[batch])
                advance(len(lists[batch]))
        best = sorted(range(len(answers)), key=lambda at: _doubt(answers[at]))[:DRAWN]
        page = [self._view(answer, at in best) for at, answer in enumerate(answers)]
        known = self.explanation
        shown = replace(known, views=known.views | {"lists": page}, notes=known.notes + notes)
        return self._sheets(answers), shown

    def _answer(self, asked: GeneList, top: int, seed: int) -> Answer:
        if not len(members := asked.members):
            return Answer(asked, [], [], None, [])
        ranking, ids = rank(self.graphs, members), self.multiplex.genes
        genes, layers = ranking.genes[:top], list(self.multiplex.layers)
        rows = zip(genes, ranking.scores, *links(self.graphs, genes, members), strict=False)
        candidates = [
            Candidate(
                ids[gene],
                place,
                round(float(score), 3),
                int(linked),
                [layers[at] for at in _strongest(by_layer)],
                [ids[at] for at in members[_strongest(by_member)[:NAMED]]],
            )
            for place, (gene, score, by_member, by_layer, linked) in enumerate(rows, start=1)
        ]
        rng = np.random.default_rng([seed, *members])  # No list's answer depends on another's.
        test = coherence(self.graphs, members, rng) if len(members) > 1 else None
        shares = ranking.shares.round(3).tolist()
        return Answer(asked, candidates, shares, test, self._overlaps(members))

    def _overlaps(self, members: np.ndarray) -> list[Overlap]:
        """Test each module that holds a member, and correct over all the modules."""
        modules, labels, ids = self.explanation.modules, self.labels[members], self.multiplex.genes
        met, shared = np.unique(labels[labels >= 0], return_counts=True)
        p = np.ones(len(modules))
        p[met] = overlap_p_values(self.graphs.strata, self.labels, members)[met]
        q = false_discovery_control(p)
        rows = [
            Overlap(
                modules[at].module,
                int(count),
                float(p[at]),
                float(q[at]),
                modules[at].genes,
                modules[at].name,
                ", ".join(ids[gene] for gene in members[labels == at]),
            )
            for at, count in zip(met, shared, strict=True)
        ]
        return sorted(rows, key=lambda row: row.p)

    def _sheets(self, answers: list[Answer]) -> dict[str, Table]:
        shares = [f"share_{layer}" for layer in self.multiplex.layers]
        header = ("list", "genes", "matched", *Coherence._fields, "coherent", "verdict")
        summaries = [
            (
                x.asked.name,
                x.asked.given,
                len(x.asked.members),
                *((*x.test, x.test.coherent) if x.test else [None] * 4),
                x.verdict,
                ", ".join(x.asked.unmatched) or None,
                *(x.shares if x.shares else [None] * len(shares)),
            )
            for x in answers
        ]
        candidates = [
            (x.asked.name, *row[:4], ", ".join(row.layers), ", ".join(row.members))
            for x in answers
            for row in x.candidates
        ]
        overlaps = [(x.asked.name, *row) for x in answers for row in x.overlaps]
        return {
            "candidates.tsv": Table(("list", *Candidate._fields), candidates),
            "lists.tsv": Table((*header, "unmatched", *shares), summaries),
            "list_modules.tsv": Table(("list", *Overlap._fields), overlaps),
        }

    def _view(self, answer: Answer, drawn: bool) -> dict[str, Any]:
        asked, test, most = answer.asked, answer.test, DRAWN_CANDIDATES if drawn else BRIEF
        candidates, alone = answer.candidates[:most], len(asked.members) == 1
        modules = [row for row in answer.overlaps if alone or row.q <= FALSE_DISCOVERY_RATE]
        members, edges = self._picture(asked.members, candidates) if drawn else ([], {})
        return {
            "name": asked.name,
            "genes": asked.given,
            "matched": len(asked.members),
            "unmatched": asked.unmatched[: 5 * most],
            "verdict": answer.verdict,
            "coherent": test and test.coherent,
            **{key: test and round(getattr(test, key), 4) for key in Coherence._fields},
            "layers": {
                k: x for k, x in zip(self.multiplex.layers, answer.shares, strict=False) if x
            },
            "members": members,
            "candidates": [
                {"gene": x.gene, "rank": x.rank, "score": x.score}
                | {"layers": x.layers[:most], "members": x.members[:most]}
                for x in candidates
            ],
            "modules": [
                {"module": x.module, "name": x.name, "shared": x.shared, "q": float(f"{x.q:.3g}")}
                for x in modules[:most]
            ],
            "edges": edges,
        }

    def _picture(
        self, members: np.ndarray, candidates: list[Candidate]
    ) -> tuple[list[str], dict[str, list[list[int]]]]:
        """The best connected members, and each layer's strongest edges that touch one."""
        ids = self.multiplex.genes
        inside = self.graphs.total[members][:, members].sum(axis=1)
        shown = members[np.argsort(-inside, kind="stable")[:DRAWN_MEMBERS]]
        genes = np.array([*shown, *(ids.index(row.gene) for row in candidates)], int)
        edges = {}
        for name, layer in zip(self.multiplex.layers, self.graphs.layers, strict=True):
            pairs = triu(layer[shown][:, genes], format="coo")
            if len(kept := _strongest(pairs.data)[:DRAWN_EDGES]):
                edges[name] = sorted(np.transpose(pairs.coords)[kept].tolist())
        return [ids[gene] for gene in shown], edges


def _strongest(weights: np.ndarray) -> np.ndarray:
    """The places of those above 0, by falling weight."""
    return np.argsort(-weights, kind="stable")[: np.count_nonzero(weights)]


def _doubt(answer: Answer) -> tuple[float, float]:
    return (answer.test.p, -answer.test.recovery) if answer.test else (1.0, 0.0)
