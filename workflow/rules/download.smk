# Download the networks and annotations of the config's data sets. config/catalogue.yaml has their
# URLs and checksums.
import shlex

PAPER_HINT = (
    "The paper's files may be gone. To ask its question of three other real networks: "
    f"nfcce run --configfile {shlex.quote(str(ROOT/'config/three-species.yaml'))}"
)
# A file that is already there is a plain input, which Snakemake never deletes or fetches again.
MISSING = [name for name in CATALOGUE.downloads if not Path(CATALOGUE.folder, name).exists()]


rule fetch:
    """Download all that the config needs, for a cluster whose nodes have no network."""
    input:
        [local(f"{CATALOGUE.folder}/{name}") for name in CATALOGUE.downloads],


rule download:
    """Download one file, from the mirror or its URLs, and check it."""
    output:
        local(f"{CATALOGUE.folder}/{{name}}"),
    log:
        "logs/download/{name}.log",
    wildcard_constraints:
        name=one_of(MISSING),
    localrule: True
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=memory(small),
        runtime=240,
    params:
        origin=lambda wildcards: CATALOGUE.downloads[wildcards.name],
        hint=lambda wildcards: PAPER_HINT if wildcards.name.startswith("mostafavi/") else "",
        mirror=config["mirror"] or os.environ.get("NFCCE_MIRROR"),
    script:
        "../../scripts/download.py"


rule simulate_example:
    """Simulate the example's layers and annotations, in place of a download."""
    output:
        "resources/example/binding.tsv",
        "resources/example/coexpression.txt",
        "resources/example/genetic.csv",
        "resources/example/annotations.gaf",
        "resources/example/ontology.obo",
        "resources/example/planted.gmt",
    log:
        "logs/example/simulate.log",
    localrule: True
    conda:
        ENV
    threads: 1
    resources:
        mem_mb=memory(small),
        runtime=minutes(small),
    params:
        code=code("simulate_example.py"),
    script:
        "../../scripts/simulate_example.py"
