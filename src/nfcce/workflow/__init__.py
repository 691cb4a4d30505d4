"""What only Snakemake needs. The modules that plan a run import no numerical library."""
