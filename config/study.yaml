# The paper's study on simulated and labelled networks. docs/paper.md has the findings.
#   snakemake --cores 2 --configfile config/study.yaml
datasets: []

study:
  datasets: [citeseer, cora, mpd, snd-office, snd-status, wbn, wtn]
  methods:
    [mm, snmf, pnmf, snmtf, ssnmtf, pmm, snf, scml, lmf, graphfuse, cgc, csnmf, cpnmf, csnmtf, cssnmtf]
  draws: 10 # Simulated networks at each point of SYNTH-C and SYNTH-N.
  repeats: 5 # Default protocol: the mean over this many seeds.
  budget: 12 # Tuned protocol: the best of this many fits, for every method alike.
  # A grid is every combination of its values. Fits left over go to further seeds.
  grids:
    csnmf: &alphas
      alpha: [0.01, 0.03, 0.1, 0.2, 0.5, 1, 2, 3, 5, 10, 30, 100]
    cpnmf: *alphas
    csnmtf: *alphas
    cssnmtf: *alphas
    scml:
      coupling: [0.01, 0.03, 0.1, 0.2, 0.5, 1, 2, 3, 5, 10, 30, 100]
    pmm:
      features_per_module: [0.5, 0.75, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10]
    snf:
      diffusion: [0.3, 1, 3, 10]
      neighbours: [10, 20, 40]
    lmf:
      ridge: [0.001, 0.01, 0.03, 0.1]
      scaling: [padded, normalised, raw]
    graphfuse:
      sparsity: [0.001, 0.01, 0.1, 1]
      scaling: [padded, normalised, raw]
    cgc:
      coupling: [0.01, 0.1, 1, 10]
      scaling: [padded, normalised, raw]
