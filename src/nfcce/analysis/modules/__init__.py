"""Describe each module: its enriched terms, its central genes, its support and its stability."""
