from pathlib import Path

from nfcce.analysis.provenance import Provenance
from nfcce.api.pipeline import Pipeline
from nfcce.api.settings import Settings
from nfcce.io.checksums import verified
from nfcce.io.dataset import map_files
from nfcce.io.keywords import Keywords
from nfcce.workflow.job import logged

with logged(snakemake.log[0]):
    given = Keywords.of(map_files(snakemake.params.entry, lambda _, file: verified(file)), {})
    settings = Settings(seed=snakemake.params.seed)
    provenance = Provenance.of(given, layers_as="network", command="score", seed=settings.seed)
    pipeline = Pipeline.score(given.dataset(), settings, provenance)
    pipeline.write(Path(snakemake.output[0]).parent, report=True)
