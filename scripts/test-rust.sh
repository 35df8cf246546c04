#!/usr/bin/env bash
# Runs the Rust tests once for each instruction set that this machine has. Run it through `make test-rust`.
set -euo pipefail
cd "$(dirname "$0")/.."

features=" $(rustc --print cfg -C target-cpu=native | sed -n 's/^target_feature="\(.*\)"/\1/p' | tr '\n' ' ') "
present=() lacking=()
# Each set, and the features that src/linalg/simd asks of it.
for set in "avx512 avx512f avx512vl avx512dq avx2 fma" "avx2 avx2 fma" "neon neon" portable; do
  read -r name needs <<<"$set"
  for need in $needs; do
    [[ $features == *" $need "* ]] || { lacking+=("$name") && continue 2; }
  done
  present+=("$name")
done

[[ ${OPENBLAS:-} == no ]] && set -- --no-default-features
for name in "${present[@]}"; do
  echo "== Rust, $name"
  SPARSEFILT_ISA=$name cargo test --quiet "$@" --test '*' --example claims --example defaults
  # The unit tests are small, and are a second build of the whole crate, so that one is not optimised.
  SPARSEFILT_ISA=$name cargo test --quiet "$@" --lib --config profile.dev.package.sparsefilt.opt-level=0
done
cargo test --quiet "$@" --doc
echo "Rust ran on: ${present[*]}. This machine lacks: ${lacking[*]}."
