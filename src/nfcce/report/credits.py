"""The credit that the licences of STRING and GO ask for."""

from typing import Any

from nfcce.methods.citations import GO, STRING

LICENCE = "under CC BY 4.0 (https://creativecommons.org/licenses/by/4.0/)"


def data_credits(provenance: dict[str, Any]) -> list[str]:
    releases, credits = provenance.get("releases", {}), []
    if version := releases.get("STRING"):
        credits.append(
            f"Data from STRING {version} [{STRING}] (https://string-db.org) were filtered and "
            f"renamed, and are used {LICENCE}."
        )
    if date := releases.get("GO"):
        credits.append(f"The Gene Ontology [{GO}], release {date}, is used {LICENCE}.")
    return credits
