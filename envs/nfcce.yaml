# All that the jobs need. Snakemake itself puts the library on their path.
# Ranges, because conda-forge does not build every release. Both ends are tested: the lower is that
# of pyproject.toml, the upper that of constraints.txt.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - goatools>=1.6.4,<=1.6.9
  - jinja2>=3.1,<=3.1.6
  - matplotlib-base>=3.9,<=3.11.2
  - numba>=0.61,<=0.68.1
  - numpy>=2.0,<=2.4.6
  - pandas>=2.2.3,<=3.1.2
  - platformdirs>=4.0,<=4.16.0
  - python-calamine>=0.3,<=0.11.0
  - python-igraph>=1.0,<=1.0.0
  - scikit-learn>=1.6,<=1.9.1
  - scipy>=1.15,<=1.17.1
  - threadpoolctl>=3.5,<=3.8.0
  - tqdm>=4.66,<=4.70.2
  - xlsxwriter>=3.2,<=3.3.6
