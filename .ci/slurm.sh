#!/usr/bin/env bash
# Runs `zigaudit slurm` on a one-node Slurm cluster that lives in a scratch folder, on loopback.
# The short form runs only the first case.
set -euo pipefail

zigaudit=$(realpath "${ZIGAUDIT:?set ZIGAUDIT to the binary}")

scratch=$(mktemp -d)
export SLURM_CONF=$scratch/slurm.conf
daemons=()

stop() {
  local status=$?
  set +e
  if ((status != 0)); then find "$scratch" -name '*.log' -exec tail -v -n 15 {} +; fi
  if ((${#daemons[@]} == 3)); then
    timeout 10 scancel --user=root
    await "the queue to empty" queue_is_empty
  fi
  for ((i = ${#daemons[@]} - 1; i >= 0; i--)); do
    kill "${daemons[i]}"
    wait "${daemons[i]}"
  done
  rm -rf "$scratch"
  exit "$status"
}
trap stop EXIT

fail() {
  echo "slurm: $*" >&2
  return 1
}

await() {
  local what=$1 deadline=$((SECONDS + 90))
  shift
  until "$@"; do
    ((SECONDS < deadline)) || fail "waited in vain for $what" || return
    sleep 0.2
  done
}

queue_is_empty() { [[ -z $(squeue --noheader) ]]; }
node_is_idle() { [[ $(sinfo --noheader --format=%T 2>/dev/null) == idle ]]; }

start_cluster() {
  local host
  host=$(hostname -s)
  chmod 755 "$scratch"
  mkdir "$scratch/state" "$scratch/spool"
  # The ports are not Slurm's own, so that no real cluster on this machine is ever addressed.
  cat >"$SLURM_CONF" <<EOF
ClusterName=zigaudit
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=26817
SlurmdPort=26818
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$scratch/munge.socket
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
SlurmctldLogFile=$scratch/slurmctld.log
SlurmdLogFile=$scratch/slurmd.log
NodeName=$host NodeAddr=127.0.0.1 CPUs=2 RealMemory=2000
PartitionName=main Nodes=$host Default=YES State=UP
EOF
  mungekey --create --keyfile="$scratch/munge.key"
  munged --foreground --force --key-file="$scratch/munge.key" --socket="$scratch/munge.socket" \
    --pid-file="$scratch/munged.pid" --seed-file="$scratch/munged.seed" 2>"$scratch/munged.log" &
  daemons+=($!)
  await "munge" test -S "$scratch/munge.socket"
  slurmctld -D >/dev/null 2>&1 &
  daemons+=($!)
  slurmd -D >/dev/null 2>&1 &
  daemons+=($!)
  await "the node" node_is_idle
}

start_cluster
mkdir "$scratch/it's 100% \$odd"
cd "$scratch/it's 100% \$odd"

echo "slurm: a sweep in three shards gives the unsharded result"
cat >'my map.c' <<'EOF'
#include <stdint.h>
double sample(uint64_t state) { double u = (state + 0.5) / 16777216; return u * (0.99 + 0.01 * u); }
EOF
sweep=(exact bins --c 'my map.c' --dist uniform --bits 24 --csv)
"$zigaudit" "${sweep[@]}" >whole.csv
"$zigaudit" slurm --shards 3 --dir sweep --max-running 1 --wait \
  --sbatch='--time=5 --comment="two words" -c 2 --mem=1G' -- "${sweep[@]}" >merged.csv
cmp whole.csv merged.csv
[[ $(scontrol show jobs | grep -c 'Comment=two words') == 4 ]] || fail "an option did not reach sbatch"
sizes=$(squeue --noheader --states=all --format='%j %C %m' | sort -u | xargs)
[[ $sizes == 'zigaudit-merge 1 256M zigaudit-shard 2 1G' ]] || fail "the jobs asked for $sizes"
scontrol show jobs | grep -q ArrayTaskThrottle=1 || fail "the array has no limit"

((${FULL:-0})) || exit 0

echo "slurm: a task in the queue is left alone; when it is killed, only it runs again"
touch hold
sampler="echo {shard} >>started; while [ {shard} = 1 ] && [ -e hold ]; do touch held; sleep 0.1; done
  $(printf %q "$zigaudit") draw normal --seed 5 --stream {shard} -n 65536 --format f64"
audit=(--shards 3 --dir audit -- check --command "$sampler" --format f64 --json)
"$zigaudit" slurm "${audit[@]}"
await "task 1 to start" test -e held
array=$(<audit/arrays.txt)
submits_no_task() {
  "$zigaudit" slurm "${audit[@]}"
  [[ $(<audit/arrays.txt) == "$array" ]] || fail "a task that is $1 was submitted again"
}
task_is() { [[ $(squeue --noheader --states=all --format=%T --jobs="${array}_1") == "$1" ]]; }
SQUEUE_USERS=nobody SQUEUE_PARTITION=other SQUEUE_NAMES=other submits_no_task running
scancel --signal=STOP "${array}_1"
await "task 1 to stop" task_is STOPPED
submits_no_task stopped
scancel --signal=CONT "${array}_1"
scontrol requeuehold State=SpecialExit "${array}_1"
submits_no_task "being requeued"
await "task 1 to be held" task_is SPECIAL_EXIT
submits_no_task held

echo "slurm: nothing is submitted while the controller does not answer"
cat "$SLURM_CONF" - <<<MessageTimeout=1 >"$scratch/impatient.conf"
kill -STOP "${daemons[1]}"
status=0
SLURM_CONF=$scratch/impatient.conf "$zigaudit" slurm "${audit[@]}" 2>refusal || status=$?
kill -CONT "${daemons[1]}"
((status == 2)) || fail "the exit code is $status"
grep 'nothing is submitted' refusal

scancel "${array}_1"
await "the merges" queue_is_empty
[[ -e audit/0.shard && ! -e audit/1.shard && ! -e audit/result.json ]] || fail "the wrong files exist"
grep -q 1.shard audit/merge-*.log || fail "the merge did not name the missing shard"
rm hold
# A job that Slurm does not know is gone.
echo 999999 >>audit/arrays.txt
"$zigaudit" slurm --wait "${audit[@]}" >audit.json
[[ $(sort started | tr -d '\n') == 0112 ]] || fail "these shards ran: $(<started)"
grep -q '"draws": *196608' audit.json || fail "the merge did not judge all three streams"

echo "slurm: a sampler that fails is a result, with exit code 1"
status=0
"$zigaudit" slurm --shards 2 --wait -- check --model normal --seed 1 --max-draws 2^16 --dist normal:0,2 || status=$?
((status == 1)) || fail "the exit code is $status"
echo "slurm: ok"
