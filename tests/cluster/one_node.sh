#!/usr/bin/env bash
# Run a command beside a real one-node Slurm: one_node.sh COMMAND...
#
# Slurm has its own key, settings and state, in a temporary folder. It runs in a network namespace
# that has only loopback, and in a process namespace that the kernel empties when this script ends.
set -euo pipefail
PATH=$PATH:/usr/sbin:/sbin

if [ "${1:-}" != --inside ]; then
    for tool in sbatch slurmctld slurmd munged ip unshare setpriv; do
        command -v $tool > /dev/null || {
            echo "There is no $tool. On Debian: apt-get install slurm-wlm munge iproute2" >&2
            exit 1
        }
    done
    apart=(unshare --net --uts --pid --mount-proc --fork --kill-child)
    [ "$(id -u)" = 0 ] || apart+=(--map-current-user --keep-caps)
    "${apart[@]}" true || {
        echo "This needs Linux namespaces: run it as root, or allow user namespaces." >&2
        exit 1
    }
    state=$(mktemp -d /tmp/slurm.XXXXXX) # a socket's path must be short
    stop() {
        for running in $(jobs -pr); do kill -KILL "$running" || true; done
        wait 2> /dev/null
        rm -rf "$state"
    }
    trap stop EXIT
    trap 'exit 130' INT TERM HUP
    setpriv --pdeathsig KILL "${apart[@]}" bash "$0" --inside "$state" "$@" &
    wait $!
    exit
fi

[ $$ = 1 ] || { echo "--inside is for this script's own use." >&2; exit 1; }
state=$2
shift 2
ip link set lo up
ip address add 127.0.0.2/8 dev lo # with only 127.0.0.1, getaddrinfo finds no IPv4 at all
hostname localhost 2> /dev/null || true
for name in $(compgen -e | grep -E '^(SLURM|SBATCH|SRUN|SQUEUE|SINFO|SNAKEMAKE)_'); do unset "$name"; done
# The plugin drops SLURM_CONF before it calls srun, so the settings must also be in the usual place.
# Only these processes see this mount.
mkdir "$state/etc"
mount --bind "$state/etc" /etc/slurm
export SLURM_CONF=$state/etc/slurm.conf

chmod 755 "$state"
mkdir -m 700 "$state/private" "$state/private/controller" "$state/private/node"
(umask 077 && head -c 1024 /dev/urandom > "$state/private/key")
cat > "$SLURM_CONF" << END
ClusterName=prawnstock_test
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthType=auth/munge
CredType=cred/munge
AuthInfo=socket=$state/munge.socket
StateSaveLocation=$state/private/controller
SlurmdSpoolDir=$state/private/node
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0,sched_interval=1
# A job that takes more memory than it asked for is killed.
JobAcctGatherType=jobacct_gather/linux
JobAcctGatherParams=OverMemoryKill
JobAcctGatherFrequency=task=2
MinJobAge=3600
SlurmdParameters=config_overrides
NodeName=one NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=2 RealMemory=16000
PartitionName=test Nodes=one Default=YES MaxTime=INFINITE State=UP
END

await() {
    for _ in $(seq 150); do
        eval "$1" 2> /dev/null && return
        [ $SECONDS -lt 60 ] || break
        sleep 0.2
    done
    echo "Slurm did not start." >&2
    tail -n 20 "$state"/*.log >&2
    exit 1
}
munged --foreground --socket "$state/munge.socket" --key-file "$state/private/key" \
    --pid-file "$state/munged.pid" --seed-file "$state/private/seed" &> "$state/munged.log" &
await '[ -S "$state/munge.socket" ]'
slurmctld -D &> "$state/slurmctld.log" &
slurmd -D -N one &> "$state/slurmd.log" &
await '[ "$(sinfo --noheader --format %T)" = idle ]'

"$@" || { status=$?; tail -n 10 "$state"/slurm*.log >&2; exit $status; }
