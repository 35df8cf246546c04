# shellcheck shell=bash
# What the consumer and compatibility tests share. Each has set $root, and works in $work.

passed=0 failed=0

# step WHAT COMMAND...: shows the command's output only if it fails.
step() {
  set +e
  (
    set -e
    "${@:2}"
  ) >"${work:?}/log" 2>&1
  local status=$?
  set -e
  if ((status == 0)); then
    echo "ok    $1" && passed=$((passed + 1))
  else
    cat "$work/log" && echo "FAIL  $1" && failed=$((failed + 1))
  fi
}

# Uses the crate that $dependency names. The project's lock file keeps the versions steady.
run_rs() {
  mkdir -p crate/src
  cp "$1" crate/src/main.rs
  cp "${root:?}/Cargo.lock" crate
  cat >crate/Cargo.toml <<MANIFEST
[package]
name = "consumer"
edition = "2024"
[dependencies]
sparsefilt = { ${dependency:?} }
[profile.dev]
debug = false
MANIFEST
  CARGO_TARGET_DIR=$root/build/consumers cargo run --quiet --manifest-path crate/Cargo.toml
}

# tally WHAT: the closing line, which fails if any step did.
tally() {
  echo "$1: $passed passed, $failed failed"
  ((failed == 0))
}
