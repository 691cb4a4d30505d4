"""What the factorisations maximise, and the ways to do it."""
