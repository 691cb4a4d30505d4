# Score the modules that a data set brings under its key `modules`.
# Which files that gives depends on the data set's other keys, so each gets a copy of the rule.
GIVEN = {
    name: files_in([f"results/{name}/given"], *outputs.score_files(dataset.given))
    for name, dataset in DATASETS.items()
    if dataset.modules
}

for given in GIVEN:

    rule score_given:
        """Score fixed modules, and test them in the expression tables, as `nfcce score` does."""
        name:
            f"score_given_{given}"
        input:
            files_of(lambda wildcards, entry=given_entry(given): entry),
        output:
            GIVEN[given],
        log:
            f"logs/{given}/given.log",
        conda:
            ENV
        threads: 1
        resources:
            mem_mb=memory(reading),
            runtime=minutes(reading),
        params:
            entry=given_entry(given),
            seed=config["seed"],
            code=code("score_given.py", "io/networks", "report/assets", *DECLARATIONS),
        script:
            "../../scripts/score_given.py"
