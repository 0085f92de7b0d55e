#!/bin/sh
# Runs `mudecide batch` as a Slurm job array, one shard for each task.
#
#   sbatch --array=1-16 batch-array.sh results --timeout 60 --memory 4G formulas/
#   mudecide report results
#
# The first argument is a folder for the result files; the others go to `mudecide batch`.
# Submitting the same command again finishes what a cancelled or expired job left undone.
# To repeat only some tasks, give the number of shards: SHARDS=16 sbatch --array=3,7 ...
# MUDECIDE names the program if it is not on the PATH of the nodes.

#SBATCH --job-name=mudecide
#SBATCH --cpus-per-task=1
#SBATCH --requeue
#SBATCH --open-mode=append

set -eu

if [ $# -lt 2 ] || [ -z "${SLURM_ARRAY_TASK_ID:-}" ]; then
    echo "usage: sbatch --array=1-N batch-array.sh RESULTS-FOLDER [OPTION]... PATH..." >&2
    exit 2
fi
if [ -z "${SHARDS:-}" ] && [ "$SLURM_ARRAY_TASK_MIN-$SLURM_ARRAY_TASK_MAX" != "1-$SLURM_ARRAY_TASK_COUNT" ]; then
    echo "use --array=1-N, or set SHARDS to the number of shards" >&2
    exit 2
fi

results=$1
shift
shard=$SLURM_ARRAY_TASK_ID
shards=${SHARDS:-$SLURM_ARRAY_TASK_COUNT}

mkdir -p "$results"
exec "${MUDECIDE:-mudecide}" batch \
    --shard "$shard/$shards" \
    --jobs "${SLURM_CPUS_PER_TASK:-1}" \
    --output "$results/shard-$shard-of-$shards.jsonl" --resume \
    "$@"
