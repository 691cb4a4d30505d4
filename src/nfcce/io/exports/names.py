"""The files that `write_exports` makes. Reading this imports no numerical library."""

EXPORTS = (
    "module_summary.tsv",
    "enrichment.tsv",
    "layer_support.tsv",
    "modules.gmt",
    "modules.graphml",
    "modules.xlsx",
)
