# The paper's question on real yeast, mouse and human networks, with every figure.
#   snakemake --cores 2 --configfile config/three-species.yaml
datasets: [yeast-bionic, mouse-tissues, human-multiome]
methods: [multiscale, csnmf, snmf, leiden]
k: [100, 300, 30]
alpha: [0.5, 0.1, 0.01]
seeds: [0, 1]
leave_one_out: true
