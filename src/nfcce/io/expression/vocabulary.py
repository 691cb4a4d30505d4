"""Recognise the names in an expression table: of its columns, its genes and its samples."""

import re
from collections import Counter
from collections.abc import Sequence

from nfcce.data.gene_ids import KINDS

WIDE, MARGIN = 500, 20  # Columns.


def _any_of(patterns: str) -> re.Pattern[str]:
    return re.compile("|".join(patterns.split()))


# These match a column's whole `key`.
GENE_COLUMN = _any_of(
    r"(ncbi|entrez|ensembl|hgnc|mgi|uniprot|external|majority)?"
    r"(gene|protein|transcript|probe|probeset|feature|locus|orf|symbol)s?"
    r"(stable|tag)?(id|name|symbol|accession)?s? "
    r"(entrez|locuslink|ensembl|uniprot|hgnc|refseq)(id)? idref tx trackingid"
)
SAMPLE_COLUMN = _any_of(
    r"""(sample|patient|subject|donor|individual|cell|cellline|mouse|mice|run|array|library)s?(id|name)?
    barcode"""
)
ID_COLUMN = _any_of(r"id names? index row(names?|id)? unnamed0 x no nr identifier accession")
GENE_ANNOTATION = _any_of(
    r"""(gene|transcript|tx|exon|cds|effective|eff|sequence)?(length|start|end|stop)(bp|pos|position)?
    chr chrom chromosome(name)? seqnames? strand width position gc(content|percent) taxid gweight
    (gene)?(description|biotype|type) peptides uniquepeptides molweight(kda)? score
    cyto(band|genetic.*) (map)?location sequencecoverage mean average median
    total sum sd stdev variance"""
)
STATISTIC = _any_of(
    r"""basemean.* .*log2?(fc|foldchange).* .*foldchange.* lfcse aveexpr logcpm
    .*[pq]val .*[pq]value.* padj.* fdr svalue"""
)
# As they are spelt, and only next to another statistic, since they may be samples or genes.
SHORT_STATISTIC = _any_of(r"t B F z p q LR FC SE stat statistic CI\.[LR]")
TRAIT = _any_of(
    "age sex gender batch time timepoint day dose weight bmi group class label condition replicate"
)

# These match the start of a gene's or a sample's name.
NO_GENE = _any_of(
    r"""_*(no_feature|ambiguous|too_low_aQual|not_aligned|alignment_not_unique)$
    N_(unmapped|multimapping|noFeature|ambiguous)$ (REV|CON)__ EWEIGHT$ (?i:total|sum)$"""
)
GENE_ID = _any_of(
    rf"""ENS[A-Z]*[GTP]\d{{6}} [NX][MRP]_\d{{4}} FBgn\d WBGene\d AT[1-5CM]G\d{{5}} .*_[as]t$ ILMN_\d
    A_\d\d_P\d ({KINDS["UniProt accessions"]})$ {KINDS["yeast ORF names"]}$
    (?i:gene|probe)[\W_]?\d (?i:(rp[ls]|mrp[ls]|znf|zfp|tmem|ccdc|cdk|mapk|cxcl|eif)\d)
    (?i:(slc|col|cyp)\d+[a-z]\d|nduf|psm[a-d]\d)"""
)
SAMPLE_ID = _any_of(
    r"""(GSM|[SED]R[RXS]|SAMN)\d{4} (TCGA|GTEX)[-.] [ACGT]{12} .*\.(?i:bam|cel)(\.gz)?$
    (?i:sample|patient|subject|donor|control|ctrl|treated|tumou?r|normal)[\W_]?\d
    .*[\W_](?i:rep)\d"""
)
MISSING_NAMES = {
    "",
    "NA",
    "N/A",
    "#N/A",
    "NaN",
    "<NA>",
    "NULL",
    "null",
    "None",
    "-",
    "--",
    "---",
    ".",
}

# MaxQuant gives each sample several columns. The best kind comes first.
QUANTITIES = ("LFQ intensity ", "Reporter intensity corrected ", "iBAQ ", "Intensity ")
UNITS = ("count", "tpm", "fpkm", "rpkm", "cpm")  # Sequencing services do the same, with these.
_UNIT = re.compile(rf"(?:^|[\W_])(?:read)?({'|'.join(UNITS)})s?(?:$|[\W_])")
_ALIGNED = re.compile(
    r"(?i)([._-]?(Aligned|sortedByCoord|out|accepted_hits)|[._-](sort(ed)?|markdup|dedup))*"
    r"\.(bam|sam|cram)$"
)


def key(name: str) -> str:
    """Reduce a column name to lower-case letters and digits, for the patterns to match."""
    return re.sub(r"[\W_]", "", name[:80].lower())


def is_id_column_name(name: str) -> bool:
    """Tell whether a column of this name holds ids, even if they are numbers."""
    kinds = (GENE_COLUMN, SAMPLE_COLUMN, ID_COLUMN)
    return any(kind.fullmatch(key(name)) for kind in kinds)


def statistics(header: Sequence[str]) -> set[int]:
    """Return the positions of the columns that hold the results of a statistical test."""
    found = {at for at, name in _margins(header) if STATISTIC.fullmatch(name)}
    beside = {at + step for at in found for step in (-1, 1) if 0 <= at + step < len(header)}
    return found | {at for at in beside if SHORT_STATISTIC.fullmatch(header[at])}


def descriptions(header: Sequence[str]) -> set[int]:
    """Return the positions of the columns whose names say that they are not samples."""
    for prefix in QUANTITIES:
        others = {
            at
            for at, name in enumerate(header)
            if not name.startswith(prefix) or name == "iBAQ peptides"
        }
        if len(header) - len(others) > 1:
            return others
    facts = {
        at
        for at, name in _margins(header)
        if is_id_column_name(name) or GENE_ANNOTATION.fullmatch(name)
    }
    return statistics(header) | facts | _in_other_units(header)


def _in_other_units(header: Sequence[str]) -> set[int]:
    """Return the columns in all but the best unit, if samples come as S1_count and S1_fpkm."""
    units = {
        at: found[1] for at, name in enumerate(header) if (found := _UNIT.search(name.lower()))
    }
    sizes = Counter(units.values())
    if len(set(sizes.values())) != 1 or len(units) == len(sizes):
        return set()
    best = min(sizes, key=UNITS.index)
    return {at for at, unit in units.items() if unit != best}


def _margins(header: Sequence[str]) -> list[tuple[int, str]]:
    """Return the positions and keys of the names. Of a wide table, only those near either end.

    Amid thousands of columns, any name may be a gene's.
    """
    inner = range(MARGIN, len(header) - MARGIN) if len(header) > WIDE else ()
    return [(at, key(name)) for at, name in enumerate(header) if at not in inner]


def without_path(sample: str) -> str:
    """Shorten bam/S1.sorted.bam or S1/Aligned.out.bam to S1. Any other name stays as it is."""
    stem, found = _ALIGNED.subn("", sample) if len(sample) < 1000 else (sample, 0)
    return (re.split(r"[/\\]", stem.rstrip("/\\"))[-1] or sample) if found else sample


def make_unique(names: Sequence[str]) -> list[str]:
    """Rename the repeats of A to A.1, A.2 and so on, as R and pandas do."""
    taken, repeats, unique = set(names), dict[str, int](), []
    for name in names:
        new = name
        while name in repeats and new in taken:
            repeats[name] += 1
            new = f"{name}.{repeats[name]}"
        repeats.setdefault(name, 0)
        taken.add(new)
        unique.append(new)
    return unique
