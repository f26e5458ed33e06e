# One fishery's failure does not hold up another.
keep-going: true
# Judge a touched table by its checksum, whatever its size.
max-checksum-file-size: 10000000000
# After a killed run, just run again. The workflow takes its own lock, which dies with its process.
rerun-incomplete: true
nolock: true
# Solving for the best jobs to start takes longer than many of them run.
scheduler: greedy
