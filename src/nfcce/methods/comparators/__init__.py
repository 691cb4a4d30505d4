"""The six methods that the paper compares NF-CCE with. See docs/paper.md."""
