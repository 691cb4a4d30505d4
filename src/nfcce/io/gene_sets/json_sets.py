"""Read a JSON object of terms and their genes, or of genes and their terms, or MSigDB's JSON."""

from collections.abc import Iterator

from nfcce.io.gene_sets.pairs import TERM_ID, Pair, Purpose, term_and_name
from nfcce.io.sources import SetSource
from nfcce.io.tables.input_file import InputFile

GENE_KEYS = ("genes", "geneSymbols", "members")


def recognises(file: InputFile) -> bool:
    return file.is_json


def read(file: InputFile, source: SetSource, purpose: Purpose) -> Iterator[Pair]:
    """Yield the pairs. The keys are the genes if they look more like genes than the values."""
    file.takes_options("JSON")
    content = file.json()
    shape = 'an object with a list of genes for each set, such as {"ribosome": ["RPL3", "RPL5"]}'
    if not isinstance(content, tuple):
        raise file.error(f"the JSON must be {shape}.")
    pairs = []
    for key, value in content:
        details = dict(value) if isinstance(value, tuple) else {"genes": value}
        members = next((details[name] for name in GENE_KEYS if name in details), None)
        if not isinstance(members, list) or not all(isinstance(gene, str) for gene in members):
            raise file.error(f"'{key[:40]}' has no list of genes. The JSON must be {shape}.")
        name = details.get("name")
        if purpose.keeps_empty and not members:
            yield Pair("", key.strip())
        pairs += [
            (key.strip(), gene.strip(), name if isinstance(name, str) else "") for gene in members
        ]

    def like_a_gene(name: str) -> int:
        return purpose.knows(name) - bool(TERM_ID.fullmatch(name))

    by_gene = sum(like_a_gene(key) - like_a_gene(member) for key, member, _ in pairs) > 0
    how = "genes, each with its sets" if by_gene else "sets, each with its genes"
    file.read_as(f"JSON: {how}")
    for key, member, name in pairs:
        gene, label = (key, member) if by_gene else (member, key)
        term, labelled = term_and_name(label)
        yield Pair(gene, term, labelled or ("" if by_gene else name))
