"""Read network files, and build a multiplex of them. `formats` lists the readers."""
