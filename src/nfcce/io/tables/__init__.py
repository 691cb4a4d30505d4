"""Open input files and split them into rows and cells, for the readers of every format."""
