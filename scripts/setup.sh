#!/usr/bin/env bash
# setup.sh GROUP...: installs what the groups need and this machine lacks.
#
# On Debian and its relatives it installs packages, through sudo unless run as root. Elsewhere it
# names them and stops. Tools that no package provides go to $SPARSEFILT_TOOLS, outside the checkout.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
tools=${SPARSEFILT_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/sparsefilt}
PATH=$tools/bin:$PATH:$HOME/.cargo/bin

# The committed header is this version's output.
cbindgen_version=0.29.4
actionlint_version=1.7.12
linters=(ruff==0.17.8 mypy==2.5.0 miss_hit==0.9.44 numpy matplotlib hatchling)
testers=(pytest numpy scipy pandas matplotlib "dask[distributed]" build hatchling
  chardet h5py hdf5plugin openpyxl tqdm mne)
writers=(sphinx==9.0.4 myst-parser==5.2.1 furo==2025.12.19 sphinx-copybutton==0.5.2
  sphinx-inline-tabs==2025.12.21.14 matplotlib==3.11.2
  numpy scipy pandas chardet h5py openpyxl tqdm mne)
packagers=(ziglang==0.17.1 auditwheel)
peers=(numpy scipy PyWavelets mne cvxpy clarabel condat-tv ruptures Rbeast pybaselines chardet h5py matplotlib openpyxl pandas tqdm)

debian=() fedora=() brew=()

have() { command -v "$1" >/dev/null; }

fail() {
  printf '%s\n' "$@" >&2
  exit 1
}

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# alone NAME COMMAND...: waits for any other set-up that holds NAME, since make may run several at once.
alone() (
  if have flock && mkdir -p "$tools/locks/$1" 2>/dev/null; then
    exec {lock}<"$tools/locks/$1"
    flock "$lock"
  fi
  "${@:2}"
)

# want DEBIAN FEDORA HOMEBREW: one package under its three names; "" where there is none.
want() {
  debian+=("$1") fedora+=("$2") brew+=("$3")
}

install_wanted() {
  ((${#debian[@]})) || return 0
  have apt-get || fail "Install these packages, then run make again." \
    "  Debian, Ubuntu: ${debian[*]}" "  Fedora: ${fedora[*]}" "  Homebrew: ${brew[*]}" \
    "docs/install.md covers other systems."
  echo "Installing ${debian[*]}"
  alone apt as_root apt-get update -qq
  alone apt as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq --yes --no-install-recommends "${debian[@]}" >/dev/null
  debian=() fedora=() brew=()
}

# python_tools NAME PACKAGE...: a virtual environment $tools/NAME with just these packages.
python_tools() {
  local folder=$tools/$1
  shift
  [[ $(cat "$folder/installed" 2>/dev/null) == "$*" ]] && return
  python3 -c 'import ensurepip' 2>/dev/null || want python3-venv python3 python
  install_wanted
  python3 -m venv --clear "$folder"
  # Windows has another name for the folder of programs.
  [[ -d $folder/bin ]] || cp -R "$folder/Scripts" "$folder/bin"
  "$folder/bin/python" -m pip install --quiet --no-compile --disable-pip-version-check "$@"
  echo "$*" >"$folder/installed"
}

have_openblas() {
  [[ ${SPARSEFILT_OPENBLAS:-} ]] && return
  compgen -G '/usr/lib/*/openblas-serial/libopenblas.a' >/dev/null && return
  # Only Debian's serial build is worth installing over another. build.rs knows the other places.
  ! have apt-get
}

setup_library() {
  have cargo || fail "Rust is missing. Install a current one with rustup, then run make again."
  have cc || want build-essential gcc gcc
  [[ $(uname) == Linux && ${OPENBLAS:-} != no ]] || return 0
  have pkg-config || want pkg-config pkgconf ""
  have_openblas || want libopenblas-serial-dev openblas-static ""
}

setup_cxx() {
  have c++ || want g++ gcc-c++ gcc
  have pkg-config || want pkg-config pkgconf pkgconf
  pkg-config --exists eigen3 2>/dev/null || want libeigen3-dev eigen3-devel eigen
}

setup_octave() {
  have octave || echo "Octave is missing. To build for a MATLAB that is not on PATH, give make MATLAB=path/to/bin/matlab." >&2
  have octave || want octave octave octave
  # The octave package alone may ship a mkoctfile that only asks for octave-dev.
  mkoctfile --version >/dev/null 2>&1 || want octave-dev octave-devel ""
}

# With no display, Octave draws only through gnuplot, and the test of the plot would be skipped.
setup_plots() {
  have gnuplot && return
  want gnuplot-nox gnuplot gnuplot
  want fonts-freefont-otf "" ""
}

install_debootstrap() {
  PATH=$PATH:/usr/sbin have debootstrap || want debootstrap "" ""
  install_wanted
}

setup_julia() {
  have julia && return
  have apt-get || fail "Julia is missing. Install 1.5 or later and put it on PATH."
  install_wanted
  alone apt as_root apt-get update -qq
  if apt-cache policy julia | grep 'Candidate: [0-9]' >/dev/null; then
    want julia julia julia
    return
  fi
  install_debootstrap
  echo "Making a Julia in $tools/julia"
  mkdir -p "$tools/bin"
  as_root "$here/make-julia.sh" "$tools/julia" "$(id -u):$(id -g)"
  ln -sf "$tools/julia/julia" "$tools/bin/julia"
}

setup_cbindgen() {
  [[ $(cbindgen --version 2>/dev/null) == "cbindgen $cbindgen_version" ]] ||
    cargo install cbindgen --version "$cbindgen_version" --locked --debug --force --root "$tools"
}

setup_checks() {
  have valgrind || want valgrind valgrind ""
  have cmake || want cmake cmake cmake
  have git || want git git git
  have python3 || want python3 python3 python
}

# Debian has no package of it.
install_actionlint() {
  mkdir -p "$tools/bin"
  if have micromamba; then
    micromamba create --quiet --yes --prefix "$tools/actionlint" --channel conda-forge "actionlint=$actionlint_version"
    ln -sf "$tools/actionlint/bin/actionlint" "$tools/bin"
  elif have go; then
    GOBIN=$tools/bin go install "github.com/rhysd/actionlint/cmd/actionlint@v$actionlint_version"
  else
    fail "actionlint is missing. Install it, or else micromamba or Go, then run make again."
  fi
}

setup_lint() {
  have actionlint || install_actionlint
  have shellcheck || want shellcheck ShellCheck shellcheck
  cargo fmt --version >/dev/null 2>&1 || rustup component add rustfmt
  cargo clippy --version >/dev/null 2>&1 || rustup component add clippy
  python_tools lint "${linters[@]}"
}

setup_python() {
  have python3 || want python3 python3 python
  install_wanted
  python_tools python "${testers[@]}"
}

setup_packaging() {
  [[ $(uname) == Linux ]] || return 0
  have python3 || want python3 python3 python
  install_wanted
  python_tools packaging "${packagers[@]}"
}

setup_platforms() {
  if ! have apt-get || [[ $(uname -m) != x86_64 ]]; then fail "This target needs Debian on x86-64."; fi
  install_debootstrap
  [[ -e $tools/platforms/installed ]] || as_root apt-get update -qq
  mkdir -p "$tools"
  as_root "$here/platforms/make-system.sh" "$tools/platforms"
}

setup_docs() {
  have python3 || want python3 python3 python
  install_wanted
  python_tools docs "${writers[@]}"
}

setup_bench() {
  python_tools bench "${peers[@]}"
}

set_up() {
  "setup_$1"
  install_wanted
}

for group; do
  declare -F "setup_$group" >/dev/null || fail "setup.sh: unknown group '$group'"
  alone "$group" set_up "$group"
done
