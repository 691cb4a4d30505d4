"""The continents of the countries in the FAO's trade data."""

from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from nfcce.study.network import NO_CLASS

# Model-labelled: the countries that the ISO 3166 table spells otherwise, or gives no region.
# The FAO's "Unspecified" is the one node left without a continent.
UNLISTED = {
    "Africa": [
        "C\xc3\xb4te d'Ivoire",  # The FAO's file encodes it twice.
        "Democratic Republic of the Congo",
        "Sudan (former)",
        "Swaziland",
        "United Republic of Tanzania",
    ],
    "Americas": [
        "Bolivia (Plurinational State of)",
        "British Virgin Islands",
        "Netherlands Antilles",
        "Venezuela (Bolivarian Republic of)",
    ],
    "Asia": [
        "China, Hong Kong SAR",
        "China, Macao SAR",
        "China, Taiwan Province of",
        "China, mainland",
        "Democratic People's Republic of Korea",
        "Iran (Islamic Republic of)",
        "Occupied Palestinian Territory",
        "Republic of Korea",
        "Turkey",
    ],
    "Europe": [
        "Czech Republic",
        "Netherlands",
        "Republic of Moldova",
        "The former Yugoslav Republic of Macedonia",
        "United Kingdom",
    ],
}


def continents(countries: Iterable[str], iso_table: Path) -> list[str]:
    """Look up each country's continent, with NO_CLASS for a country that has none."""
    known = pd.read_csv(iso_table, index_col="name").region.dropna().to_dict()
    known |= {name: continent for continent, names in UNLISTED.items() for name in names}
    return [known.get(country.replace("_", " "), NO_CLASS) for country in countries]
