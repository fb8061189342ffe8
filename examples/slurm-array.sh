#!/bin/bash
# Runs one `pppm simulate` or `pppm waterfall` as a Slurm job array, and merges the shards into FOLDER/result.json.
#
#   bash slurm-array.sh FOLDER SHARDS simulate --seed 1 --scheme pppm --energy 0.1 --modes 16 --codewords 1e12
#   bash slurm-array.sh FOLDER SHARDS waterfall --seed 1 --energy 0.05 --modes 32 --frames 1e5
#
# Run it with bash on a login node: it submits itself, once for each array and once for the merge.
# A shard that is requeued goes on from its checkpoint. After any failure, give the same command again.
#
# What each job asks for. Add your site's --partition and --account.
#SBATCH --time=4:00:00
#SBATCH --cpus-per-task=1
#SBATCH --mem=500M
#SBATCH --requeue
#SBATCH --signal=B:USR1@120
#SBATCH --open-mode=append
set -euo pipefail

refuse() { echo "slurm-array.sh: $1" >&2; exit 2; }

submit() {
  [[ $shards =~ ^[1-9][0-9]*$ ]] || refuse "SHARDS is '$shards': give a whole number from 1."
  [[ " $* " =~ \ --seed[\ =] ]] || refuse "give --seed, so that all shards draw from the same stream."
  [[ $1 != -* ]] || set -- simulate "$@"
  [[ $1 == simulate || $1 == waterfall ]] || refuse "'$1' cannot be sharded: give simulate or waterfall."
  command -v pppm >/dev/null || refuse "pppm is not on PATH."
  mkdir -p -- "$folder"
  local logs=${folder//%/%%} # Slurm reads % as the start of a pattern
  local most first count array arrays=() merge

  # An array's indices must stay below the site's MaxArraySize, so a long run takes several arrays.
  most=$(scontrol show config | awk '$1 == "MaxArraySize" { print $3 }')
  [[ $most =~ ^[1-9][0-9]*$ ]] || refuse "MaxArraySize is '$most' here, so this Slurm runs no job arrays."
  for ((first = 0; first < shards; first += most)); do
    count=$((shards - first < most ? shards - first : most))
    if ! array=$(sbatch --parsable --job-name=pppm --array="0-$((count - 1))" --output="$logs/slurm-%A.log" \
      "$0" --as-shard "$folder" "$shards" "$first" "$@"); then
      [ ${#arrays[@]} -eq 0 ] || scancel "${arrays[@]}"
      refuse "Slurm refused the shards from $first on, so the others are cancelled. Give fewer shards."
    fi
    arrays+=("${array%%;*}")
  done

  merge=$(sbatch --parsable --job-name=pppm-merge --dependency="afterok$(printf ':%s' "${arrays[@]}")" \
    --kill-on-invalid-dep=yes --output="$logs/merge.log" "$0" --as-merge "$folder" "$shards")
  echo "array ${arrays[*]}, merge ${merge%%;*}: the result will be $folder/result.json"
}

shard() {
  local index=$(($1 + SLURM_ARRAY_TASK_ID))
  shift
  exec >>"$folder/shard-$index.log" 2>&1
  pppm "$@" --shard "$index/$shards" --threads "${SLURM_CPUS_PER_TASK:-1}" \
    --resume "$folder/checkpoint-$index.json" --out "$folder/shard-$index.json" &
  # USR1 warns of the time limit: let pppm save, then queue again. SLURM_JOB_ID could name the whole array.
  trap 'kill $! && wait $! || true; scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"' USR1
  wait $! # bash runs a trap only while it waits
}

merge() {
  local files=() index
  for ((index = 0; index < shards; index++)); do files+=("$folder/shard-$index.json"); done
  pppm merge "${files[@]}" --out "$folder/result.json"
}

job=submit
case ${1:-} in --as-shard | --as-merge) job=${1#--as-}; shift ;; esac
[ $# -ge 2 ] || refuse "give FOLDER, SHARDS, and then simulate or waterfall with its flags."
folder=$1 shards=$2
shift 2
"$job" "$@"
