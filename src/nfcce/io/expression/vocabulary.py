"""Recognise the names in an expression table: of its columns, its genes and its samples."""

import re
from collections.abc import Sequence

from nfcce.data.gene_ids import KINDS
from nfcce.io.tables.columns import is_called
from nfcce.io.tables.sniff import ID_NAMES

WIDE, MARGIN = 500, 20  # Columns.


def _any_of(patterns: str) -> re.Pattern[str]:
    return re.compile("|".join(patterns.split()))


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

# Tools give each sample a column for each of several quantities. Here are their names as `spaced`
# spells them, and the scale of each. The first that a table has is read.
QUANTITIES = {
    "ratio [hm] [lm] normalized": "intensities",  # MaxQuant, for SILAC.
    "(max ?)?lfq( intensity)?": "intensities",  # MaxQuant and FragPipe.
    "reporter intensity corrected": "intensities",
    "abundances? normali[sz]ed|normali[sz]ed abundances?": "intensities",  # Proteome Discoverer.
    "(raw )?pg quantity": "intensities",  # Spectronaut.
    "ibaq": "intensities",
    "(reporter )?intensity": "intensities",
    "(raw |expected )?(read ?)?counts?": "counts",
    "tpms?": "intensities",
    "fpkms?": "intensities",
    "rpkms?": "intensities",
    "cpms?": "intensities",
    "abundances?": "intensities",
    "spectral counts?": "counts",
    r"(.* )?log ?(2|10)\b.*|(.* )?log .*": "logged",
}
_UNITS = _any_of(
    r"""(max)?lfq intensity ibaq abundances? quantity (read)?counts? (tpm|[fr]pkm|cpm)s? log(2|10)
    ratio.[hm].[lm]"""
).pattern
# These make another quantity of a unit: "Unique Spectral Count" is not "Spectral Count".
_QUALIFIERS = _any_of(
    """max reporter corrected norm normali[sz]ed pg raw expected read spectral log unique total
    razor combined peptides ms ratio grouped scaled cv variability"""
).pattern
_QUANTITY = re.compile(
    rf"\b(({_QUALIFIERS}) ){{0,4}}({_UNITS})( ({_UNITS}|{_QUALIFIERS})\b){{0,4}}\b"
)
_ALIGNED = re.compile(
    r"(?i)([._-]?(Aligned|sortedByCoord|out|accepted_hits)|[._-](sort(ed)?|markdup|dedup))*"
    r"\.(bam|sam|cram)$"
)


def spaced(name: str) -> str:
    """Spell a name in lower case, with a space for any punctuation, which R makes a dot of."""
    return re.sub(r"[\W_]+", " ", name[:500].lower()).strip()


def split_quantity(name: str) -> tuple[str, str]:
    """Split "LFQ intensity a1" or "a1_TPM" into the quantity, if there is one, and the sample."""
    found = _QUANTITY.search(name := spaced(name))
    # Amid a name, as in low_intensity_1, the word is part of the experiment.
    if not found or (found[0] == "intensity" and found.start() > 0 and found.end() < len(name)):
        return "", name
    return found[0], spaced(name[: found.start()] + name[found.end() :])


def is_id_column_name(name: str) -> bool:
    """Tell whether a column of this name holds ids, even if they are numbers."""
    return is_called(name, *ID_NAMES)


def statistics(header: Sequence[str]) -> set[int]:
    """Return the positions of the columns that hold the results of a statistical test."""
    found = _called(header, "statistic")
    beside = {at + step for at in found for step in (-1, 1) if 0 <= at + step < len(header)}
    return found | {at for at in beside if SHORT_STATISTIC.fullmatch(header[at])}


def descriptions(header: Sequence[str]) -> set[int]:
    """Return the positions of the columns whose names say that they are not samples."""
    return statistics(header) | _called(header, "gene_fact", *ID_NAMES)


def _called(header: Sequence[str], *meanings: str) -> set[int]:
    """Return the positions of the names with these meanings: in a wide table, near either end.

    Amid thousands of columns, any name may be a gene's.
    """
    inner = range(MARGIN, len(header) - MARGIN) if len(header) > WIDE else ()
    return {at for at, name in enumerate(header) if at not in inner and is_called(name, *meanings)}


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
