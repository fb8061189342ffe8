# examples/slurm-array.sh on a real Slurm. Both shards are requeued in mid-run, each in its own way.
source .ci/one-node-slurm.sh
run=(--scheme pppm --energy 0.1 --modes 16 --codewords 3e8 --seed 1)
folder="$SCRATCH/100% of a run"

has_progress() { grep -qsE '"codewords":[1-9]' "$folder/checkpoint-$1.json"; }

run_with_requeues() {
  local array
  array=$(bash examples/slurm-array.sh "$folder" 2 "${run[@]}" | sed -E 's/^array ([0-9]+),.*/\1/')
  await 60 has_progress 0
  scontrol requeue "${array}_0" # as preemption does
  await 120 has_progress 1
  scancel --batch --signal=USR1 "${array}_1" # as the time limit does
  await 240 queue_is_empty
  tail "$folder"/*.log
  [ -s "$folder/result.json" ]
}

resumed_once_in_mid_run() {
  local saved
  saved=$(sed -nE 's/.*Resuming from .* with ([0-9]+) codewords done.*/\1/p' "$folder/shard-$1.log")
  echo "resumed with: $saved"
  [ "$saved" -gt 0 ] && [ "$saved" -lt 149000000 ]
}

# Every field, so the counts, the rate and its interval too.
equals_unsharded_run() { pppm simulate "${run[@]}" --format json | diff - "$folder/result.json"; }

failed_shard_stops_the_merge() {
  bash examples/slurm-array.sh "$SCRATCH/refused" 2 --scheme pppm --energy 0.1 --modes 3 --seed 1
  await 120 queue_is_empty
  grep 'power of two' "$SCRATCH/refused/shard-0.log"
  [ ! -e "$SCRATCH/refused/merge.log" ]
}

# This Slurm's MaxArraySize is 2.
more_shards_than_an_array_holds() {
  local short=(waterfall --scheme ppm --energy 0.1 --modes 16 --frame 256 --at "0.06,0.07" --frames 10 --seed 1)
  bash examples/slurm-array.sh "$SCRATCH/three" 3 "${short[@]}"
  await 120 queue_is_empty
  pppm "${short[@]}" --format json | diff - "$SCRATCH/three/result.json"
}

trap stop_slurm EXIT
check "Slurm starts" start_slurm
node_is_idle
check "the array and its merge finish" run_with_requeues
check "a preempted shard resumes" resumed_once_in_mid_run 0
check "a shard near its time limit requeues itself" resumed_once_in_mid_run 1
check "the merged result is that of the unsharded run" equals_unsharded_run
check "a waterfall in more shards than one array holds" more_shards_than_an_array_holds
check "a failed shard stops the merge" failed_shard_stops_the_merge
