# snakemake --profile profiles/slurm all
# It needs the package's extra `slurm`, and a folder that every node shares.
executor: slurm
jobs: 100
# Seconds to wait for another node's files to appear.
latency-wait: 60
# On a cluster with no accounting database, the default, sacct, never reports a job's end.
# slurm-status-command: squeue

# As in profiles/default.
keep-going: true
max-checksum-file-size: 10000000000
rerun-incomplete: true
nolock: true

# For a rule that has not been measured. Memory is in MB and runtime in minutes. With --retries,
# the second attempt has twice as much of each.
default-resources:
  mem_mb: attempt * 4000
  runtime: attempt * 60
  # slurm_account: my_project
  # slurm_partition: my_queue

# set_resources.py rewrites everything from here on.
set-resources: {}
