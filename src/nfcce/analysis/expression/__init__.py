"""Expression tables: from their values to layers, and from modules back to the samples."""
