"""Read back a partition that the workflow wrote."""

import csv
from pathlib import Path
from typing import Any

import numpy as np

from nfcce.data.partition import Partition
from nfcce.errors import InputError
from nfcce.io.files import DAMAGED, StrPath, read_json


def read_partition(folder: StrPath) -> tuple[dict[str, Any], Partition | None]:
    """The folder's fit.json and modules.tsv. There are no modules if the method was not run."""
    fit, path = read_json(Path(folder, "fit.json")), Path(folder, "modules.tsv")
    if fit.get("not_run"):
        return fit, None
    try:
        with path.open(encoding="utf-8", newline="") as file:
            _, *rows = csv.reader(file, delimiter="\t")
        genes, numbers, membership = zip(*rows, strict=True)
        return fit, Partition(list(genes), np.array(numbers, int) - 1, np.array(membership, float))
    except (ValueError, csv.Error) as error:
        raise InputError(DAMAGED, path) from error
