# Add your site's account and partition on the command line: see docs/workflow.md.
executor: slurm
jobs: 100
local-cores: 2
latency-wait: 60
keep-going: true
# Each retry doubles a job's memory and run time.
retries: 2
