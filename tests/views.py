"""Plain views of what was read, to compare with literals."""


def layers(multiplex):
    genes = multiplex.genes
    return {
        name: {(genes[a], genes[b]): weight for (a, b), weight in layer.todok().items() if a < b}
        for name, layer in multiplex.layers.items()
    }


def edges(multiplex):
    (only,) = layers(multiplex).values()
    return only


def sets(annotations):
    columns = annotations.matrix.toarray().T
    return {
        term: {gene for gene, marked in zip(annotations.genes, column, strict=True) if marked}
        for term, column in zip(annotations.terms, columns, strict=True)
    }


def counts(notes):
    return {count.what: count.number for count in notes.counts}


def warnings(notes):
    return " ".join(notes.warnings)
