# What the rules need to know. Nothing here may import a numerical library.
from nfcce.errors import plain_errors
from nfcce.methods.registry import DEFAULT_WITH_K
from nfcce.methods.registry import METHODS
from nfcce.workflow import sweep
from nfcce.workflow.catalogue import Catalogue
from nfcce.io.bundled import PACKAGE
from nfcce.workflow.config import complete, read_yaml


include: "../helpers/inputs.smk"
include: "../helpers/internals.smk"
include: "../helpers/resources.smk"
include: "../helpers/settings.smk"


with plain_errors():
    config.update(complete(config, ROOT))
    CATALOGUE = Catalogue(config, ROOT, prefixed)
    STUDY = config.get("study") or {}
    LABELLED_ENTRIES = read_yaml(ROOT / "config/labelled.yaml")["labelled"] if STUDY else {}
    LABELLED = {
        name: {role: CATALOGUE.locate(file) for role, file in LABELLED_ENTRIES[name].items()}
        for name in STUDY.get("datasets", [])
        if name in LABELLED_ENTRIES  # study.smk refuses any other.
    }

DATASETS = CATALOGUE.datasets
SWEEP = sweep.Sweep(config)
ENV = str(ROOT / "envs/nfcce.yaml")
PARTITION = "results/{dataset}/{method}/{k}"
LAYER = "results/{dataset}/layers/{layer}/{method}/{k}"
WITHOUT_LAYER = "results/{dataset}/without/{layer}/{method}/{k}"
BATCH = "results/{dataset}/.batches/{method}-{k}-{batch}.tar"
FUSED = "results/{dataset}/fused/{k}"
COMPILED = "results/.compiled"
FIGURE_K = f"k{config['layers_vs_fused']['k']}"
FIGURE_LAYER_METHOD = METHODS[DEFAULT_WITH_K].step_one
HIERARCHICAL = [name for name, entry in METHODS.items() if entry.has_hierarchy]
WITH_NETWORKS = [
    name for name in DATASETS if "layers" in DATASETS[name].given
]  # Only these get complexes.

if config["catalogue"] and DATASETS.keys().isdisjoint(config["catalogue"]):
    own = ", ".join(config["catalogue"])
    logger.warning(
        f"warning: none of your own data sets will run. To run them, set datasets: [{own}]"
    )

# numba's own cache is beside the library, which may be read-only.
if not os.access(PACKAGE, os.W_OK):
    os.environ.setdefault("NUMBA_CACHE_DIR", str(Path(".snakemake/numba").resolve()))


wildcard_constraints:
    dataset=one_of(DATASETS),
    method=one_of(METHODS),
    k=sweep.NAME,
    batch=r"\d+",
    layer=r"\d+-[^/]*",
