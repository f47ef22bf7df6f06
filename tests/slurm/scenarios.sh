#!/usr/bin/env bash
# Usage: scenarios.sh RAINBOW NEW_DIRECTORY, where a Slurm is running.
set -euxo pipefail
rainbow=$1
work=$2/"it's \$(touch injected) 100%j"
mkdir -p "$work"
cd "$work"

# A solver that logs its starts, and waits for as long as the file `hold` exists.
cat >solver.sh <<'END'
cd "$(dirname "$0")"
echo >>starts
while [ -e hold ]; do sleep 0.1; done
exec ./rainbow solve "$1" --json --threads 1
END
ln -s "$rainbow" rainbow
cat >sweep.toml <<END
name = "it's \$(touch injected)"
repetitions = 2
time_limit = 100
memory_limit = "1GiB"
[[instances]]
family = "blocks"
blocks = 5
b = [3, 4]
[[runs]]
name = "held"
task = "solve"
threads = 1
command = ["sh", """$PWD/solver.sh""", "{instance}"]
END

sweep=("$rainbow" sweep sweep.toml --slurm --slurm-tasks 2 --db)
await() {
  for _ in {1..600}; do
    "$@" && return
    sleep 0.1
  done
  return 1
} 2>/dev/null
expect_complete() {
  [[ $(sqlite3 "$1" "SELECT count(*), sum(status = 'optimal') FROM runs") == "4|4" ]]
  [[ ! -e $1.slurm && ! -e injected && -z $(squeue --noheader) ]]
}
start_held() {
  rm -f starts
  touch hold
  "${sweep[@]}" "$1" &
  submitter=$!
  await test -s starts
}
expect_stopped() {
  local status=0
  wait "$submitter" || status=$?
  [[ $status == 3 && -z $(squeue --noheader) ]]
}
set -m # Without job control, a background command ignores SIGINT.

: "Ctrl-C cancels the array, a task that Slurm cancels leaves no result, and resuming runs them again"
start_held a.db
kill -INT "$submitter"
expect_stopped
start_held a.db
scancel --partition=main
expect_stopped
[[ $(sqlite3 a.db "SELECT count(*) FROM runs") == 0 ]]
rm hold
"${sweep[@]}" a.db
expect_complete a.db

: "After a kill, the next command adopts the running array and repeats nothing"
start_held b.db
kill -KILL "$submitter"
wait "$submitter" || true
"${sweep[@]}" b.db 2>resumed.log &
submitter=$!
await grep -q "Slurm tasks" resumed.log
rm hold
wait "$submitter"
expect_complete b.db
[[ $(wc -l <starts) == 4 && $(<resumed.log) != *submitted* ]]

: "What sbatch refuses is reported"
status=0
"${sweep[@]}" c.db --sbatch=--partition=nowhere 2>refused.log || status=$?
[[ $status == 2 && $(<refused.log) == *nowhere* ]]
