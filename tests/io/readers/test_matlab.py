import io

import numpy as np
import pytest
from scipy.io import savemat
from scipy.sparse import csc_array
from views import counts, layers, sets

from nfcce import InputError
from nfcce.io.gene_sets.annotations import read_annotations
from nfcce.io.sources import SetSource, Source

FIRST = csc_array([[1, 2, 0, 0], [2, 0, -1, 0], [0, -1, 0, 0], [0, 0, 0, 0.0]])
SECOND = csc_array([[0, 0, 1, 0], [0, 0, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0]], dtype=bool)
GO = csc_array([[1, -1], [1, 0], [-1, 1], [0, 0.0]])


def cell(items):
    array = np.empty(len(items), object)
    for position, item in enumerate(items):
        array[position] = item
    return array


def saved(compress=True, **variables):
    savemat(buffer := io.BytesIO(), variables, do_compression=compress)
    return buffer.getvalue()


NETWORKS = {
    "cell of structs": cell([{"data": FIRST}, {"data": SECOND}]),
    "column cell": cell([{"data": FIRST}, {"data": SECOND}])[:, None],
    "struct array": np.array([(FIRST,), (SECOND,)], [("data", object)]),
    "cell of matrices": cell([FIRST.toarray(), SECOND]),
}
LABELS = {
    "text cells": (cell(["40", "3", "200", "1"]), cell(["GO:0000007", "GO:0000012"])),
    "padded text": (np.array(["40", "3", "200", "1"]), np.array(["GO:0000007", "GO:0000012"])),
    "numbers": (np.array([40.0, 3, 200, 1]), np.array([[7], [12]])),
    "number cells": (cell([40.0, 3.0, 200.0, 1.0]), cell([7, 12])),
}


@pytest.mark.parametrize("networks", NETWORKS)
@pytest.mark.parametrize("labels", LABELS)
def test_every_layout(read, write, networks, labels):
    genes, terms = LABELS[labels]
    go = {"data": GO, "rowlabels": genes, "collabels": terms}
    content = saved(networks=NETWORKS[networks], GO=go)
    multiplex = read(content)
    assert layers(multiplex) == {"network_1": {("3", "40"): 2}, "network_2": {("200", "40"): 1}}
    assert multiplex.genes == ["1", "200", "3", "40"]
    assert counts(multiplex.notes)["negative weights dropped"] == 2
    annotations = read_annotations(SetSource(write(content)), multiplex.genes)
    assert sets(annotations) == {"GO:0000007": {"40", "3"}, "GO:0000012": {"200"}}


def test_names_and_labels_may_repeat_or_be_missing(read, write):
    networks = cell([{"data": FIRST, "name": "ppi"}, {"data": SECOND, "name": "ppi"}])
    content = saved(networks=networks, GO={"data": GO, "rowlabels": cell(["P", "P", "", "S"])})
    multiplex = read(content, negative="absolute")
    assert layers(multiplex) == {
        "ppi": {("P", "P_row2"): 2, ("P_row2", "row3"): 1},
        "ppi_2": {("P", "row3"): 1},
    }
    annotations = read_annotations(SetSource(write(content)), multiplex.genes)
    assert sets(annotations) == {"column1": {"P", "P_row2"}, "column2": {"row3"}}
    assert read(saved(networks=networks)).genes == ["1", "2", "3", "4"]


def test_the_go_matrix_is_named_but_not_propagated(write):
    content = saved(GO={"data": GO, "rowlabels": np.arange(4), "collabels": [7, 12]})
    ontology = "[Term]\nid: GO:0000007\nname: seven\nis_a: GO:0000012\n\n[Term]\nid: GO:0000012\n"
    annotations = read_annotations(SetSource(write(content)), list("012"), Source(write(ontology)))
    assert sets(annotations) == {"GO:0000007": {"0", "1"}, "GO:0000012": {"2"}}
    assert annotations.names == ["seven", "GO:0000012"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (saved(A=FIRST), "no variable `networks`"),
        (saved(networks=cell([FIRST, GO])), "network 2 is 4 x 2"),
        (saved(networks=cell([{"weights": FIRST}])), "called `data`"),
        (saved(networks=cell([FIRST * np.nan])), "NaN"),
        (saved(networks=cell([FIRST]))[:-20], "cut short"),
    ],
    ids=range(5),
)
def test_faults(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)
