# A private one-node Slurm on loopback, with all its files in $cluster. Needs root.
cluster=$SCRATCH/cluster
export SLURM_CONF=$cluster/slurm.conf

# await SECONDS COMMAND...: until the command succeeds.
await() {
  local end=$((SECONDS + $1))
  shift
  until "$@"; do
    [ $SECONDS -lt $end ] || { echo "gave up waiting for: $*"; return 1; }
    sleep 0.1
  done
}

node_is_idle() { [ "$(sinfo --noheader --format=%t)" = idle ]; }
queue_is_empty() { local jobs; jobs=$(squeue --noheader) && [ -z "$jobs" ]; }
is_gone() { [ ! -e "/proc/$1" ] || grep -qs '^State:.*zombie' "/proc/$1/status"; }

start_slurm() {
  local host
  host=$(hostname -s)
  mkdir -p "$cluster"/{state,spool}
  chmod 755 "$SCRATCH" "$cluster" # munged insists

  # A requeued job waits for its credential to expire, two minutes by default.
  cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=$host(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
MaxArraySize=2
AuthInfo=socket=$cluster/munge.sock,cred_expire=10
StateSaveLocation=$cluster/state
SlurmdSpoolDir=$cluster/spool
SlurmctldPidFile=$cluster/slurmctld.pid
SlurmdPidFile=$cluster/slurmd.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=$host NodeAddr=127.0.0.1 CPUs=2 RealMemory=2000
PartitionName=p Nodes=ALL Default=YES
END
  mungekey -c -k "$cluster/test.key"
  munged --key-file="$cluster/test.key" --socket="$cluster/munge.sock" --pid-file="$cluster/munged.pid" \
    --log-file="$cluster/munged.log" --seed-file="$cluster/munge.seed"
  slurmctld -L "$cluster/slurmctld.log"
  slurmd -L "$cluster/slurmd.log"
  await 60 node_is_idle || { tail -n 20 "$cluster"/*.log; return 1; }
}

stop_slurm() {
  local daemon pid
  if [ -s "$cluster/slurmctld.pid" ]; then scancel --partition=p && await 40 queue_is_empty || true; fi
  for daemon in slurmd slurmctld munged; do
    if pid=$(cat "$cluster/$daemon.pid") && kill "$pid"; then await 20 is_gone "$pid" || kill -9 "$pid"; fi
  done
}
