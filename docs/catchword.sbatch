#!/bin/bash
# Runs one shard of assess, improve, clean or ocr as a task of a Slurm job array:
#
#   sbatch --array=0-99 catchword.sbatch COMMAND FOLDER OUT [FLAG...]
#
# assess writes OUT/shard-N.csv, and the others write their pages into OUT.
# The flags go to Catchword: give at least --files, and --model or --lang.
#
#   CATCHWORD   the static binary, if it is not catchword on the PATH
#   SHARDS      the number of shards, if --array does not list them all
#
# After a task was killed, submit the same again: finished shards end at once.
#
#SBATCH --job-name=catchword
#SBATCH --cpus-per-task=1
#SBATCH --requeue
set -euo pipefail

if (($# < 3)) || [[ ! $1 =~ ^(assess|improve|clean|ocr)$ || -z ${SLURM_ARRAY_TASK_ID:-} ]]; then
	echo "usage: sbatch --array=0-N catchword.sbatch assess|improve|clean|ocr FOLDER OUT [FLAG...]" >&2
	exit 2
fi
command=$1 folder=$2 out=$3
shift 3
shard=$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}

if [[ $command == assess ]]; then
	set -- --format csv "$@"
	out=$out/shard-$SLURM_ARRAY_TASK_ID.csv
fi
# exec, so that Slurm's signal reaches Catchword and it leaves no half file.
exec "${CATCHWORD:-catchword}" "$command" --shard "$shard" --resume \
	--jobs "${SLURM_CPUS_PER_TASK:-1}" -o "$out" "$@" -- "$folder"
