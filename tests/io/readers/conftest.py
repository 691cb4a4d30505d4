from itertools import count
from pathlib import Path

import pytest

from nfcce.io.networks.build import build_multiplex
from nfcce.io.sources import LayerSource, Source


@pytest.fixture(scope="session")
def cases():
    """The folder of small, made-up files that are easy to misread."""
    return Path(__file__).parents[2] / "cases"


@pytest.fixture(scope="session")
def write(tmp_path_factory):
    """Write text or bytes to a file in a folder of its own."""
    root, folders = tmp_path_factory.mktemp("inputs"), count()

    def write(content, name="net.txt"):
        path = root / str(next(folders)) / name
        path.parent.mkdir()
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture(scope="session")
def read(write):
    """The multiplex in a file with this content."""

    def read(content, file="net.txt", mapping=(), **options):
        return build_multiplex(
            [LayerSource(write(content, file), **options)], list(map(Source, mapping))
        )

    return read
