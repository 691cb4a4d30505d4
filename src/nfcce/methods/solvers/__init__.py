"""The objective that the factorisations maximise, and the solvers for it."""
