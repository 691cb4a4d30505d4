# Every key is optional, and these are the defaults. config/README.md describes them all.

# Names from the built-in catalogue or from yours below. string-9606 is STRING for that taxon.
datasets: [example]

# Your own data sets. For one of them, replace {} with lines like these, and list it above.
catalogue: {}
#  mine:
#    layers:
#      - data/ppi.tsv
#      - {path: data/coexpression.csv, negative: drop}
#    annotations: data/goa_human.gaf.gz
#    ontology: data/go-basic.obo

# The report explains the modules of the first method, and compares it with the others.
methods: [multiscale, csnmf, cpnmf, csnmtf, cssnmtf, snmf, pnmf, snmtf, ssnmtf, mm, leiden, infomap]
k: [100] # Numbers of modules, for the methods that need one.
alpha: 0.5 # How strongly NF-CCE's consensus is drawn towards the single layers. Or a list.
options: {} # Further parameters by method, such as {leiden: {resolution: 5}}.
level: module # Of multiscale's hierarchy: finest, finer, module, coarser or coarsest.
seed: 0
seeds: [] # To repeat every fit and see its spread, such as [0, 1, 2].
leave_one_out: false # Whether to refit the first method without each layer, to see what it adds.
refits: 5 # Refits on resampled edges or samples, for each module's stability. 0 skips them.

# The paper's figure: SNMF on each layer alone against CSNMF on all.
layers_vs_fused:
  k: 300
  alpha: 0.01

mirror: null # A folder or base URL to try before the public URLs. Also $NFCCE_MIRROR.
downloads: resources/downloads
threads: 8 # The most that one job may use. Small data sets take fewer.
max_memory_mb: 16000 # SNF is shown as not run where it would need more.
