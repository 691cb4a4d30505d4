"""Graph formats. Each parses to a `graph.Graph`, of which `layers` makes the layers."""
