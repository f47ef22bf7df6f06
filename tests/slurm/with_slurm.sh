#!/usr/bin/env bash
# Usage, as root: unshare --net --uts with_slurm.sh NEW_DIRECTORY COMMAND...
# Starts a one-node Slurm, runs the command and stops it again.
set -euo pipefail
PATH=$PATH:/usr/sbin:/sbin
directory=$1
shift
if [[ -n $(ip -o address show up) ]]; then
  echo "This changes the host name and the network; run it under: unshare --net --uts" >&2
  exit 2
fi
hostname localhost
ip link set lo up
ip address add 127.0.0.2/8 dev lo # The daemons cannot resolve an address without a second one.

unset "${!SLURM_@}" "${!SBATCH_@}"
export SLURM_CONF=$directory/slurm.conf
mkdir -p "$directory"/{state,spool}
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthInfo=socket=$directory/munge.sock
StateSaveLocation=$directory/state
SlurmdSpoolDir=$directory/spool
SlurmctldPidFile=$directory/slurmctld.pid
SlurmdPidFile=$directory/slurmd.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
MailProg=/bin/true
KillWait=3
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=n1 NodeAddr=127.0.0.1 NodeHostname=localhost CPUs=2 CoresPerSocket=2 RealMemory=2000
PartitionName=main Nodes=n1 Default=YES State=UP
END
# Later versions insist on control groups unless they are told otherwise, and earlier ones do not know this value.
version=$(slurmd -V | grep -oP '\d+' | head -1)
((version < 24)) || echo "CgroupPlugin=disabled" >"$directory/cgroup.conf"

daemons=()
start() { # A daemon also ends if this script is killed.
  setpriv --pdeathsig KILL "$@" >"$directory/$1.log" 2>&1 &
  daemons+=($!)
}
await() {
  for _ in {1..300}; do
    "$@" && return
    sleep 0.1
  done
  echo "Gave up on: $*" >&2
  return 1
}
node_is_idle() { [[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]]; }
queue_is_empty() { [[ -z $(squeue --noheader) ]]; }
stop() {
  local status=$?
  if ((status != 0)); then
    tail -n 8 "$directory"/*.log >&2
    scancel --partition=main && await queue_is_empty || true
  fi
  kill "${daemons[@]}" || true
  wait
  exit "$status"
}
trap stop EXIT

(umask 077 && head -c 128 /dev/urandom >"$directory/munge.key")
start munged --foreground --force --key-file="$directory/munge.key" --socket="$directory/munge.sock" \
  --pid-file="$directory/munged.pid" --seed-file="$directory/munged.seed"
await test -S "$directory/munge.sock"
start slurmctld -D
start slurmd -D -N n1
await node_is_idle
"$@"
