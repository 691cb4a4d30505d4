"""A job's inputs: the user's files for a build rule, and the stored data for every later one."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from nfcce.data.expression import Expression, Samples
from nfcce.data.loaded import Data
from nfcce.io import store
from nfcce.io.checksums import verified
from nfcce.io.dataset import Dataset, Entry, map_files


def dataset_of(entry: Entry) -> Dataset:
    """Return the data set of a config's entry, once its files have passed their checksums."""
    return Dataset.from_config(map_files(entry, lambda _, file: verified(file)))


def stored_data(inputs: Mapping[str, Any]) -> Data:
    """Load what the build rules stored, as far as the job has it among its named inputs."""
    tables: list[Expression] = []
    samples = Samples()
    if path := inputs.get("expression"):
        tables, samples, _ = store.load_expression(path)
    if path := inputs.get("samples"):
        samples = store.load_samples(path)
    annotations, lists = inputs.get("annotations"), inputs.get("lists")
    return Data(
        store.load_multiplex(inputs["multiplex"]),
        tables,
        samples,
        annotations=store.load_sets(annotations) if annotations else None,
        references={Path(x).stem: store.load_sets(x) for x in inputs.get("references", [])},
        lists=store.load_lists(lists) if lists else None,
    )
