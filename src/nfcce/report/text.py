"""Small pieces of the report's sentences."""

from collections import Counter
from collections.abc import Iterable

from nfcce.scores.enrichment import FALSE_DISCOVERY_RATE

AT_THE_RATE = f"at a false discovery rate of {FALSE_DISCOVERY_RATE:.0%}"
NAMED = 3  # A tally names this many, and counts the rest.


def counted(number: float, noun: str) -> str:
    """Return "1 module" or "1,200 modules"."""
    plural = "es" if noun.endswith("x") else "s"
    return f"{number:,.0f} {noun}{'' if number == 1 else plural}"


def listed(items: Iterable[str]) -> str:
    """Return "a, b and c", with each item once."""
    distinct = list(dict.fromkeys(items))
    return " and ".join(filter(None, [", ".join(distinct[:-1]), *distinct[-1:]]))


def tally(counts: dict[str, int], preposition: str) -> str:
    """Return the largest counts, as in "5 in “liver”, 2 in “brain”"."""
    most = [f"{n:,} {preposition} “{name}”" for name, n in Counter(counts).most_common(NAMED)]
    return ", ".join(most) + (f", and some {preposition} others" if len(counts) > NAMED else "")
