"""Warnings that both the console and the report give."""

NOISE = (
    "The network shows no more structure than a random copy, with its edges rewired or its "
    "expression values shuffled. "
    "Any method finds modules in noise, so do not trust these."
)
CORRELATED = (
    "A network that was made from correlations passes that test by construction, even if it is "
    "noise. Give its table as `expression` (--expression) instead."
)
