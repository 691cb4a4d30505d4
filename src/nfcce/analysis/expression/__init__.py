"""From a table of expression to a layer, and from modules back to the samples."""
