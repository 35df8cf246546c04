#!/usr/bin/env bash
# run.sh RELEASE: takes the programs of each past release from git, and builds and runs them against
# this checkout: its tests, examples and the programs in its docs. Run it through `make test-compat`.
set -euo pipefail
# shellcheck source=scripts/package/facts.sh
source "$(dirname "$0")/../../scripts/package/facts.sh"
# shellcheck source=tests/consumers/steps.sh
source "$root/tests/consumers/steps.sh"
library=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export JULIA_DEPOT_PATH=$work/depot SPARSEFILT_LIBRARY=$library/libsparsefilt.so
dependency="path = \"$root\""
link=(-L"$library" -lsparsefilt "-Wl,-rpath,$library" -lm -pthread)

# Unpacks a release here, less the assertions that VERSION.outdated excuses.
unpack() {
  local version=$1 commit=$2 file script
  git -C "$root" cat-file -e "$commit" || { echo "Fetch the whole history: $commit is missing." && return 1; }
  git -C "$root" archive "$commit" | tar -x
  while read -r file script; do
    [[ $file == "#" || -z $file ]] && continue
    sed -i.before "$script" "$file"
    if cmp -s "$file" "$file.before"; then echo "$script changes nothing in $file" && return 1; fi
  done <"$root/tests/compat/$version.outdated"
  mkdir programs
  cp tests/consumers/main_job.* programs
  python3 scripts/doc_examples.py programs README.md docs/*.md
}

# With the release's headers a program is what was built then, and with ours what is rebuilt now.
both_headers() {
  for headers in include "$root/include"; do
    "$@" -Wall -Wextra -Werror -I"$headers" "${link[@]}" -o program
    ./program
  done
}

run_c() { both_headers cc -std=c11 -D_GNU_SOURCE "$1"; }
run_cpp() { both_headers c++ -std=c++17 "$1"; }
run_jl() { julia --startup-file=no -O0 --project="$root/bindings/julia" "$1"; }

in_octave() {
  octave --norc --no-history --no-window-system --quiet --path "$root/build/matlab" \
    --path bindings/matlab/test --eval "set(0, 'DefaultFigureVisible', 'off'); $1"
}

run_m() { in_octave "source('$1')"; }

# The host suites test the checkout's scripts as much as the binding, so they stay behind.
octave_tests() {
  rm bindings/matlab/test/suite_host.m
  in_octave 'exit(run_tests() > 0)'
}

julia_tests() {
  : >bindings/julia/test/host.jl
  run_jl bindings/julia/test/runtests.jl
}

# Every test and example must still compile. The papers' iterations must also give what they gave.
rust_tests() {
  mkdir released
  cp -R tests examples "$root/Cargo.lock" released
  {
    printf '[package]\nname = "released"\nedition = "2024"\n[profile.dev]\ndebug = false\n'
    printf '[profile.dev.package."dashu-int"]\nopt-level = 2\n'
    printf '[dependencies]\nsparsefilt = { %s }\n' "$dependency"
    sed -n '/^\[dev-dependencies\]/,/^$/p' Cargo.toml
  } >released/Cargo.toml
  export CARGO_TARGET_DIR=$root/build/consumers
  cargo check --quiet --manifest-path released/Cargo.toml --all-targets
  cargo test --quiet --manifest-path released/Cargo.toml --test paper -- iterates rules tvd
}

phony_targets() { sed -n 's/^\.PHONY://p' "$1" | tr ' ' '\n' | sort -u; }
toolbox_functions() { (cd "$1/bindings/matlab/toolbox" && find . -name '*.m' | sort); }

# kept LISTER THEN NOW
kept() { comm -23 <("$1" "$2") <("$1" "$3") | diff /dev/null -; }

# release VERSION COMMIT
release() {
  mkdir "$work/$1"
  cd "$work/$1"
  unpack "$@"
  for program in programs/* tests/c/test_{paper,settings,solve,threads}.c tests/c/test_wrapper.cpp; do
    step "$1: $program" "run_${program##*.}" "$program"
  done
  step "$1: the Rust tests" rust_tests
  step "$1: the Octave tests" octave_tests
  step "$1: the Julia tests" julia_tests
  step "$1: the toolbox's functions" kept toolbox_functions . "$root"
  step "$1: the make targets" kept phony_targets Makefile "$root/Makefile"
}

release 1.0.0 6954215
tally Compatibility
