"""Scores of a partition and of its modules: agreement, enrichment, redundancy and support."""
