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
scheduler: greedy
set-threads: { render_report: 1 }

# For a rule that has not been measured. Memory is in MB and runtime in minutes. With --retries,
# the second attempt has twice as much of each.
default-resources:
  mem_mb: attempt * 4000
  runtime: attempt * 60
  # slurm_account: my_project
  # slurm_partition: my_queue

# set_resources.py rewrites everything from here on.
# 1.5 times the peak memory plus 500 MB, and 4 times the time plus 5 minutes.
set-resources:
  apply_data_rules: {mem_mb: attempt * 1300, runtime: attempt * 6}
  assess_risk: {mem_mb: attempt * 1200, runtime: attempt * 6}
  balance_ledger: {mem_mb: attempt * 1500, runtime: attempt * 6}
  bridge_from_release: {mem_mb: attempt * 2100, runtime: attempt * 34}
  check_fit: {mem_mb: attempt * 1300, runtime: attempt * 13}
  close_the_loop: {mem_mb: attempt * 1300, runtime: attempt * 37}
  close_the_loop_part: {mem_mb: attempt * 1300, runtime: attempt * 37}
  collect_history: {mem_mb: attempt * 900, runtime: attempt * 6}
  compare_indices: {mem_mb: attempt * 2000, runtime: attempt * 8}
  compare_published: {mem_mb: attempt * 900, runtime: attempt * 6}
  compare_thresholds: {mem_mb: attempt * 1300, runtime: attempt * 10}
  estimate_fishing_power: {mem_mb: attempt * 1900, runtime: attempt * 6}
  estimate_yields: {mem_mb: attempt * 1100, runtime: attempt * 6}
  evaluate_strategies: {mem_mb: attempt * 1200, runtime: attempt * 6}
  evaluate_strategies_part: {mem_mb: attempt * 1200, runtime: attempt * 6}
  fit_assessment: {mem_mb: attempt * 2100, runtime: attempt * 7}
  fit_biomass_dynamics: {mem_mb: attempt * 1600, runtime: attempt * 8}
  fit_depletion: {mem_mb: attempt * 1000, runtime: attempt * 6}
  fit_growth: {mem_mb: attempt * 1400, runtime: attempt * 9}
  fit_operating_models: {mem_mb: attempt * 1200, runtime: attempt * 7}
  fit_regions: {mem_mb: attempt * 1600, runtime: attempt * 8}
  give_advice: {mem_mb: attempt * 1200, runtime: attempt * 6}
  grade_environment: {mem_mb: attempt * 900, runtime: attempt * 6}
  index_surveys: {mem_mb: attempt * 1500, runtime: attempt * 6}
  ingest_inputs: {mem_mb: attempt * 1200, runtime: attempt * 6}
  optimise_effort: {mem_mb: attempt * 1300, runtime: attempt * 13}
  read_in_season_trigger: {mem_mb: attempt * 1300, runtime: attempt * 6}
  read_indicators: {mem_mb: attempt * 1200, runtime: attempt * 6}
  refit_with_uncertainty: {mem_mb: attempt * 1200, runtime: attempt * 6}
  render_report: {mem_mb: attempt * 1400, runtime: attempt * 7}
  replay_estimates: {mem_mb: attempt * 1100, runtime: attempt * 6}
  review_power: {mem_mb: attempt * 1600, runtime: attempt * 7}
  review_sizes: {mem_mb: attempt * 1300, runtime: attempt * 6}
  review_split: {mem_mb: attempt * 1100, runtime: attempt * 6}
  run_self_test: {mem_mb: attempt * 1300, runtime: attempt * 28}
  run_self_test_part: {mem_mb: attempt * 1300, runtime: attempt * 28}
  run_sensitivities: {mem_mb: attempt * 3300, runtime: attempt * 19}
  split_species: {mem_mb: attempt * 1500, runtime: attempt * 6}
  standardise_cpue: {mem_mb: attempt * 1500, runtime: attempt * 6}
  study_low_data: {mem_mb: attempt * 1300, runtime: attempt * 6}
  tally_strategies: {mem_mb: attempt * 1500, runtime: attempt * 6}
  withhold_small_cells: {mem_mb: attempt * 1500, runtime: attempt * 6}
