"""What only Snakemake needs: the config, the catalogue, and each job's inputs and resources."""
