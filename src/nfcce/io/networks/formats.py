"""The formats of network files, in the order that they are tried.

A reader takes the file, its options and the index of its genes, and yields `Edges`. It only parses:
`build` deals with negative weights, thresholds, repeats and renaming. A plain table of edges needs
no reader, only an entry in `tables.toml`.
"""

from collections.abc import Callable, Iterable, Iterator
from re import Pattern

from nfcce.data.notes import Notes
from nfcce.io.networks import cx, edge_list, graph, libraries, matrix, text_graphs, xml_graphs
from nfcce.io.networks import databases as db
from nfcce.io.networks.edges import Edges, GeneIndex
from nfcce.io.sources import InMemory, LayerSource
from nfcce.io.tables import matlab
from nfcce.io.tables.dataframes import is_frame
from nfcce.io.tables.formats import Format, any_file, choose_format
from nfcce.io.tables.input_file import Input, InputFile

TABLE = ("header", "delimiter")
WEIGHTED = (*TABLE, "decimal")
COLUMNS = ("columns", "layer_column")
MPX_OPTIONS = ("delimiter", "decimal", "columns")


def _starts_with(pattern: Pattern[str]) -> Callable[[InputFile], object]:
    """Detect a format by the ASCII characters at a file's start, in any encoding."""
    return lambda file: pattern.match(file.start.replace(b"\0", b"").decode("ascii", "ignore"))


def _graph_format(
    label: str, start: Pattern[str], parse: Callable[[InputFile], Iterable[graph.Graph]]
) -> Format[Iterator[Edges]]:
    def read(file: InputFile, source: LayerSource, genes: GeneIndex) -> Iterator[Edges]:
        return graph.read_graphs(parse(file), label, file, source, genes)

    return Format(label.lower(), label, _starts_with(start), read, graph.OPTIONS)


# Graphs come first: they are known by their first bytes, and are not read by lines.
FORMATS: list[Format[Iterator[Edges]]] = [
    _graph_format("GraphML", xml_graphs.GRAPHML_START, xml_graphs.parse_graphml),
    _graph_format("XGMML", xml_graphs.XGMML_START, xml_graphs.parse_xgmml),
    Format("xml", "XML", _starts_with(xml_graphs.XML_START), xml_graphs.refuse_xml, None),
    _graph_format("GML", text_graphs.GML_START, text_graphs.parse_gml),
    _graph_format("Pajek", text_graphs.PAJEK_START, text_graphs.parse_pajek),
    Format("cx", "CX", _starts_with(cx.START), cx.read_cx, graph.OPTIONS),
    Format("mat", "a MATLAB file", matlab.recognises, matrix.read_matlab),
    Format("mpx", "a multinet multiplex", libraries.is_mpx, libraries.read_mpx, MPX_OPTIONS),
    Format("networkx", "networkx's edges", libraries.is_networkx, libraries.read_networkx, None),
    Format("string", "a STRING table", db.is_string, db.read_string, WEIGHTED),
    Format("biogrid", "a BioGRID table", db.is_biogrid, db.read_biogrid, TABLE + COLUMNS),
    Format("mitab", "PSI-MITAB", db.is_mitab, db.read_mitab, TABLE),
    Format("matrix", "a matrix", matrix.is_matrix, matrix.read_matrix, None),
    Format("sif", "SIF", edge_list.is_sif, edge_list.read_sif, WEIGHTED + COLUMNS),
    Format("edges", "an edge list", any_file, edge_list.read_edges, WEIGHTED + COLUMNS),
]


def open_network(
    source: LayerSource, notes: Notes, genes: GeneIndex
) -> tuple[Input, str, Iterable[Edges]]:
    """Return a file or a Python object as an input, the name of its format, and its edges."""
    given = source.path
    if isinstance(given, InMemory) and not is_frame(given.value):
        origin = Input(source, notes)
        origin.reject_option("format", "this is a graph")
        origin.takes_options("a graph", *graph.OPTIONS)
        graphs = [libraries.to_graph(given, source)]
        return origin, "graph", graph.read_graphs(graphs, "a graph", origin, source, genes)
    if isinstance(given, InMemory) and not source.columns and matrix.is_frame_matrix(given.value):
        origin = Input(source, notes)
        origin.reject_option("format", "this is a matrix", ["matrix"])
        origin.takes_options("a matrix", header=[True, False])  # `Input` has checked the header.
        return origin, "matrix", [matrix.read_frame(given, genes)]
    file = InputFile(source, notes)
    format = choose_format(file, FORMATS, source.format)
    return file, format.name, format.read(file, source, genes)
