import json

import numpy as np
import pytest
from scipy.sparse import csr_array

from nfcce.data.multiplex import Multiplex
from nfcce.data.notes import Count, Notes
from nfcce.data.partition import Partition
from nfcce.errors import InputError
from nfcce.io import store
from nfcce.io.files import atomic, read_json, write_table


@pytest.fixture
def stored(tmp_path):
    layer = csr_array(np.array([[0, 0.1], [0.1, 0]]))
    notes = Notes([Count("é", "self-loops dropped", 2)], ["careful"])
    multiplex = Multiplex(["007", "NA"], {"é": layer, "b": 2 * layer}, [1.0, 0.5], notes)
    store.save_multiplex(tmp_path / "m.npz", multiplex)
    return tmp_path / "m.npz", multiplex


def described(multiplex):
    layers = {name: layer.toarray().tolist() for name, layer in multiplex.layers.items()}
    return multiplex.genes, layers, multiplex.weights, multiplex.notes


def test_a_multiplex_comes_back_whole(stored):
    path, multiplex = stored
    assert described(store.load_multiplex(path)) == described(multiplex)
    assert described(store.load_multiplex(path, only=1))[1:3] == (
        {"b": [[0, 0.2], [0.2, 0]]},
        [0.5],
    )


def test_a_file_in_format_1_opens(tmp_path):
    """Written out by hand, so that no later change to `save` can hide a break."""
    header = {"format_version": 1, "kind": "multiplex", "shapes": [[2, 2]], "genes": ["a", "b"]}
    header |= {"names": ["x"], "weights": [2.0], "notes": {"counts": [], "warnings": ["w"]}}
    arrays = {"0.data": [3.0, 3.0], "0.indices": [1, 0], "0.indptr": [0, 1, 2]}
    np.savez(tmp_path / "m", header=np.frombuffer(json.dumps(header).encode(), np.uint8), **arrays)
    found = described(store.load_multiplex(tmp_path / "m.npz"))
    assert found == (["a", "b"], {"x": [[0, 3], [3, 0]]}, [2.0], Notes([], ["w"]))


def test_a_damaged_byte_is_named_or_harmless(stored):
    path, multiplex = stored
    whole, refused = path.read_bytes(), 0
    for at in range(0, len(whole), 7):
        path.write_bytes(whole[:at] + bytes([whole[at] ^ 0x55]) + whole[at + 1 :])
        try:
            assert described(store.load_multiplex(path)) == described(multiplex)
        except InputError as error:
            assert str(error) == f"{path}: the file is damaged. Delete it and run again."
            refused += 1
    assert refused > 100


def test_a_newer_format_asks_for_an_upgrade(tmp_path):
    store.save(tmp_path / "m.npz", "multiplex", [], format_version=2)
    (tmp_path / "a.json").write_text('{"format_version": 2}')
    for read in (
        lambda: store.load_multiplex(tmp_path / "m.npz"),
        lambda: read_json(tmp_path / "a.json"),
    ):
        with pytest.raises(InputError, match="format version 2 is newer"):
            read()


def test_a_failed_write_keeps_the_old_file(tmp_path):
    (tmp_path / "a").write_text("old")
    with pytest.raises(KeyboardInterrupt), atomic(tmp_path / "a") as scratch:
        scratch.write_text("half")
        raise KeyboardInterrupt
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_modules_are_numbered_from_1_by_falling_size(tmp_path):
    write_table(
        tmp_path / "m.tsv",
        *Partition.numbered(list("abcdefg"), np.array([9, 4, -1, 4, 2, 2, 2])).table(),
    )
    rows = [line.split("\t") for line in (tmp_path / "m.tsv").read_text().splitlines()]
    assert rows[0] == ["gene", "module", "membership"] and rows[3] == ["c", "0", "0.0000"]
    assert "".join(row[1] for row in rows[1:]) == "3202111"
