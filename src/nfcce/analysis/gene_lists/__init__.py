"""Gene lists: their candidates, their coherence, and the modules that they fall into."""
