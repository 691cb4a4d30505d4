"""The study in the NF-CCE paper, on networks with known classes. See docs/paper.md."""
