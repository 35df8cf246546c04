# Each target installs what it needs and this machine lacks: see scripts/setup.sh.

export SPARSEFILT_TOOLS ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/sparsefilt
export PATH := $(SPARSEFILT_TOOLS)/bin:$(PATH):$(HOME)/.cargo/bin

RELEASE := $(abspath $(or $(CARGO_TARGET_DIR),target))/release
SETUP := scripts/setup.sh

PREFIX ?= /usr/local
CFLAGS ?= -O2
GENERATE := python3 scripts/generate.py "$(RELEASE)/libsparsefilt.$(if $(filter Darwin,$(shell uname)),dylib,so)"

.PHONY: all library header demo test test-rust test-c test-valgrind test-install test-compat lint clean
# Cargo has its own parallelism, and two set-ups at once would fight over apt's lock.
.NOTPARALLEL:

all: library
	scripts/package/link.sh "$(RELEASE)" build/lib

library:
	@$(SETUP) library
	cargo build --release

# The header, and the tables in docs/options.md.
header: library
	@$(SETUP) cbindgen checks
	$(GENERATE)

# The options come through the environment, so that a file may have any name.
demo: library
	@mkdir -p build/demo
	$(CC) -std=c11 $(CFLAGS) -Wall -Wextra -Iinclude examples/demo/*.c \
		-L"$(RELEASE)" -Wl,-rpath,"$(RELEASE)" -lsparsefilt -lm -o build/demo/demo
	@build/demo/demo build/demo FILE="$$FILE" COLUMN="$$COLUMN" DECIMAL="$$DECIMAL" CUTOFF="$$CUTOFF"

test: test-rust test-c test-octave test-julia

test-rust:
	@$(SETUP) library
	cargo test
	for isa in avx2 portable; do SPARSEFILT_ISA=$$isa cargo test --lib --tests || exit; done

test-c: all
	@$(SETUP) cxx
	tests/c/run.sh "$(RELEASE)" $(ONLY)

test-valgrind: all
	@$(SETUP) cxx checks
	VALGRIND=1 tests/c/run.sh "$(RELEASE)" $(ONLY)

test-install:
	@$(SETUP) cxx checks octave plots julia
	MATLAB= tests/consumers/run.sh

test-compat: all matlab
	@$(SETUP) cxx checks plots julia
	tests/compat/run.sh "$(RELEASE)"

lint: library
	@$(SETUP) cbindgen checks lint octave
	$(GENERATE) --check
	scripts/lint.sh

clean:
	rm -rf build
	cargo clean

# The MEX gateway is built for MATLAB if that is on PATH, and otherwise for Octave.
MATLAB ?= $(shell command -v matlab)
OCTAVE := octave --norc --no-history --no-window-system --quiet
OCTAVE_TESTS := $(OCTAVE) --path "$(CURDIR)/build/matlab" --path "$(CURDIR)/bindings/matlab/test"
JULIA := julia --startup-file=no --project=bindings/julia

.PHONY: matlab test-octave test-julia conformance bench
test-octave test-compat conformance bench: MATLAB =

matlab: library
	@$(if $(MATLAB),,$(SETUP) octave)
	rm -rf build/matlab
	bindings/matlab/stage.sh "$(RELEASE)"
	cd build/matlab && $(if $(MATLAB),"$(MATLAB)" -batch,$(OCTAVE) --eval) sparsefilt_build

test-octave: matlab
	@$(SETUP) plots
	$(OCTAVE_TESTS) --eval 'exit(run_tests() > 0)'

test-julia: library
	@$(SETUP) julia
	$(JULIA) -O0 bindings/julia/test/runtests.jl

conformance: matlab
	@$(SETUP) julia
	@test -d "$(CASES)" || { echo "usage: make conformance CASES=folder" >&2; exit 2; }
	$(OCTAVE_TESTS) --eval 'exit(run_conformance(getenv("CASES")) > 0)'; octave=$$?; \
	$(JULIA) bindings/julia/test/conformance.jl "$(CASES)" && exit $$octave

bench: matlab
	@$(SETUP) bench
	benches/run.sh

.PHONY: installable install uninstall dist
PACKAGE = PREFIX="$(PREFIX)" DESTDIR="$(DESTDIR)" scripts/package/install.sh $@ "$(RELEASE)"

# Without MATLAB or Octave here, the toolbox goes out with its gateway still to be compiled.
installable: all
	$(if $(MATLAB)$(shell mkoctfile --version >/dev/null 2>&1 && echo octave),\
		$(MAKE) matlab,bindings/matlab/stage.sh "$(RELEASE)")

# Root seldom has the user's Rust, so under sudo this installs what is already built.
install: $(if $(and $(SUDO_USER),$(wildcard build/lib/*)),,installable)
	@$(PACKAGE)

dist: installable
	@$(PACKAGE)

uninstall:
	@$(PACKAGE)
