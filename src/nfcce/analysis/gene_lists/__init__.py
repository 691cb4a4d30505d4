"""From a list of genes to those that belong with it, and whether to believe them."""
