# Simulated data.
datasets: [mine]
catalogue:
  mine:
    layers: [layer0.tsv, layer1.tsv]
    expression: [table.tsv]
    samples: samples.tsv
    split_by: tissue
    lists: lists.gmt
    annotations: sets.gmt
    references: {planted: sets.gmt}
methods: [multiscale, csnmf]
k: [4]
layers_vs_fused: {k: 4}
refits: 1
