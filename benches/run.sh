#!/usr/bin/env bash
# Runs every benchmark beside its peers. Run it through `make bench`, on an idle machine.
set -euo pipefail
cd "$(dirname "$0")/.."
python=${SPARSEFILT_TOOLS:?run make bench}/bench/bin/python
export OPENBLAS_NUM_THREADS=1

echo "== The core, against LAPACK and itself"
cargo bench --quiet --bench kernels
echo "== Streams"
cargo bench --quiet --bench streams
echo "== Through MEX, against plain Octave"
octave --norc --no-history --no-window-system --quiet \
  --path build/matlab --path benches/octave --eval against_octave
for script in overhead peers peaks knots wavelets artifacts motion command; do
  echo "== benches/$script.py"
  "$python" "benches/$script.py"
done
echo "== benches/events.py"
"$python" benches/events.py ${DATA:+"$DATA"}
