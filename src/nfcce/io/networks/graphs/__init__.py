"""Read graph formats. Each one parses to a `graph.Graph`, which `layers` turns into edges."""
