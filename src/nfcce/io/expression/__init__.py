"""The parts of `measurements` and `samples`: tables of genes by samples, and of their traits."""
