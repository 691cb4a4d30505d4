"""Data by name: the built-in data sets, and STRING and GO for any organism."""
