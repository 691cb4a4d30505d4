"""Read and filter named sets of genes, whether they are annotations, references or modules."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from itertools import chain, repeat

from nfcce.errors import option
from nfcce.io.gene_sets import fixed_formats as fixed
from nfcce.io.gene_sets.known_tables import identify_table
from nfcce.io.gene_sets.pairs import Pair, Purpose, namespace_of
from nfcce.io.gene_sets.set_lines import is_gmt, is_lines, read_gmt, read_lines
from nfcce.io.gene_sets.set_table import read_table
from nfcce.io.sources import SetSource
from nfcce.io.tables import matlab
from nfcce.io.tables.formats import Format, any_file, choose_format
from nfcce.io.tables.input_file import InputFile

SetFormat = Format[Iterator[Pair]]

TEXT = ["header", "delimiter"]
GAF_COLUMNS = {"gene_column": [2, 3], "term_column": [5]}
GMT_COLUMNS = {"term_column": [1], "name_column": [2], "gene_column": [3]}
NCBI = {"gene_column": (2, "GeneID"), "term_column": (3, "GO_ID"), "name_column": (6, "GO_term")}
TABBED, HEADED = {"delimiter": ["tab"]}, {"header": [True]}

JSON = Format("json", "JSON", lambda file: file.is_json, fixed.read_json)
GAF = Format("gaf", "a GAF", fixed.is_gaf, fixed.read_gaf, ["delimiter"], GAF_COLUMNS)
GMT = Format("gmt", "a GMT file", is_gmt, read_gmt, ["delimiter"], GMT_COLUMNS)
TABLE = Format("table", "a table", any_file, read_table, None)
# First those that a suffix, a signature or a mark gives away, then those that only a shape does.
FORMATS: list[SetFormat] = [
    Format("mat", "a MATLAB file", matlab.recognises, fixed.read_matlab, None),
    JSON,
    GAF,
    Format("gene2go", "NCBI's gene2go", fixed.is_gene2go, fixed.read_gene2go, TEXT, NCBI),
    Format("clustnsee", "Clust&See's format", fixed.is_clustnsee, fixed.read_clustnsee, (), TABBED),
    replace(GMT, detect=lambda file: file.has_suffix("gmt")),
    replace(TABLE, detect=identify_table),
    Format("matrix", "a membership matrix", fixed.is_matrix, fixed.read_matrix, TEXT[1:], HEADED),
    GMT,
    Format("lines", "a set on each line", is_lines, read_lines, None),
    TABLE,
]

MAX_TAXA = 100
# These were found in STRING's network, so they would only name its modules after themselves.
STRING_CLUSTERS = ("Local Network Cluster (STRING)", "STRING clusters", "NetworkNeighborAL")

Memberships = dict[str, float]  # A gene's sets, in the file's order.


@dataclass
class RawGeneSets:
    """A file's sets, in its own ids. A gene goes by its symbol, if the file has symbols."""

    terms_of: defaultdict[str, Memberships] = field(default_factory=lambda: defaultdict(dict))
    terms: dict[str, None] = field(default_factory=dict)  # In the file's order, even if empty.
    names: dict[str, str] = field(default_factory=dict)
    namespaces: dict[str, str] = field(default_factory=dict)
    aliases: set[tuple[str, str, str]] = field(default_factory=set)  # Id, symbol and synonyms.
    repeats: int = 0
    propagated: bool = False
    from_nfcce: bool = False  # Whether this is nfcce's own table of modules.


def read_raw_sets(
    file: InputFile, source: SetSource, purpose: Purpose, formats: list[SetFormat] = FORMATS
) -> RawGeneSets:
    """Read a file of any format, and apply the source's filters of organism and evidence."""
    file.option_names = {name: purpose.setting(name) for name in ("gene_column", "term_column")}
    if not purpose.uses_term_details:
        for name in ("name_column", "namespaces"):
            file.reject_option(name, f"the file is read as {purpose.name}")
        source = replace(source, name_column=None)
    format = choose_format(file, formats, source.format)
    pairs = format.read(file, source, purpose)
    if source.evidence or source.exclude_evidence:
        pairs = _require_evidence_codes(pairs, file)
        if "evidence" in file.unused_options or "exclude_evidence" in file.unused_options:
            source = replace(source, evidence=(), exclude_evidence=())
    raw = RawGeneSets(propagated=format.name == "mat")  # By its authors, over the GO of their day.
    dropped, taxa, codes = Counter[str](), Counter[str](), set[str]()
    included = {code.upper() for code in source.evidence}
    excluded = {code.upper() for code in source.exclude_evidence}
    taxon = "" if source.taxon is None else str(source.taxon)
    for pair in pairs:
        if pair.term:
            raw.terms[pair.term] = None
        if "" in (genes := pair.genes):
            dropped["unnamed genes skipped"] += genes.count("")
            genes = list(filter(None, genes))
        if not genes:
            continue
        if pair.taxon:
            taxa[pair.taxon] += len(genes)
            if taxon and pair.taxon != taxon:
                dropped["annotations of other organisms dropped"] += len(genes)
                continue
            if not taxon and len(taxa) > MAX_TAXA:
                raise file.error(f"there are over {MAX_TAXA} organisms. Set {option('taxon')}.")
        term, symbol, drop_reason = pair.term, pair.symbol, None
        if term:
            codes.add(evidence := pair.evidence.upper())
            if pair.negated:
                drop_reason = "NOT annotations dropped"
            elif evidence == "ND":
                drop_reason = "ND (no data) annotations dropped"
            elif evidence in excluded or (included and evidence not in included):
                drop_reason = "annotations dropped for their evidence code"
            elif pair.namespace in STRING_CLUSTERS and not source.string_clusters:
                drop_reason = f"STRING's own clusters dropped, without {option('string_clusters')}"
        if term:  # Even a row that is dropped tells which gene a name belongs to.
            raw.aliases.update(zip(genes, repeat(symbol), repeat(pair.synonyms)))
        is_kept, membership = term and not drop_reason, pair.membership
        for gene in genes:
            terms = raw.terms_of[symbol or gene]
            if is_kept:
                raw.repeats += term in terms
                terms[term] = 1.0 if membership is None else max(membership, terms.get(term, 0.0))
        if drop_reason:
            dropped[drop_reason] += len(genes)
        elif term:
            raw.from_nfcce |= pair.membership is not None
            if pair.name:
                raw.names.setdefault(pair.term, pair.name)
            if pair.namespace and pair.term not in raw.namespaces:
                raw.namespaces[pair.term] = namespace_of(pair.namespace)

    for what, number in dropped.items():
        file.count(what, number)
    commonest = ", ".join(name for name, _ in taxa.most_common(5))
    if taxon and taxa and not (taxa[taxon] or raw.aliases):
        raise file.error(f"nothing is of {option('taxon')} {taxon}. The file has {commonest}.")
    for setting, chosen in (("evidence", included), ("exclude_evidence", excluded)):
        if chosen and codes:
            _check_codes(chosen, codes - {""}, setting, file)
    if not any(raw.terms_of.values()):
        why = "".join(f" {what}: {number:,}." for what, number in dropped.items())
        if purpose.partition:
            raise file.error(f"no gene is in a module.{why}")
        raise file.error(f"there are no {purpose.name} to use.{why}")
    if not taxon and taxa and max(taxa.values()) < 0.99 * taxa.total():
        file.notes.warn(
            f"{file.path} mixes organisms ({commonest}). To keep one, set {option('taxon')}."
        )
    return raw


def _require_evidence_codes(pairs: Iterator[Pair], file: InputFile) -> Iterator[Pair]:
    """Read ahead to the first evidence code, and reject the filters of evidence if none comes."""
    ahead = []
    for pair in pairs:
        ahead.append(pair)
        if pair.evidence:
            return chain(ahead, pairs)
    for name in ("evidence", "exclude_evidence") if ahead else ():
        file.reject_option(name, "there are no evidence codes here")
    return iter(ahead)


def _check_codes(chosen: set[str], seen: Collection[str], setting: str, file: InputFile) -> None:
    """Refuse an evidence code that is neither GO's nor in the file, as it is likely misspelt."""
    from goatools.evidence_codes import EvidenceCodes

    valid = {*EvidenceCodes.code2nt, *seen}
    for code in sorted(chosen - valid):
        alike = [other for other in sorted(valid) if sorted(other) == sorted(code)]
        alike = alike or get_close_matches(code, sorted(valid))
        hint = f" Did you mean {' or '.join(alike)}?" if alike else ""
        raise file.error(
            f"{option(setting)} has '{code}', which is neither one of GO's evidence codes nor in "
            f"this file.{hint} The file has {', '.join(sorted(seen)[:30])}."
        )
