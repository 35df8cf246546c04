# Each target installs what it needs and this machine lacks: see scripts/setup.sh.

export SPARSEFILT_TOOLS ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/sparsefilt
export PATH := $(SPARSEFILT_TOOLS)/bin:$(PATH):$(HOME)/.cargo/bin

RELEASE := $(abspath $(or $(CARGO_TARGET_DIR),target))/release
SETUP := scripts/setup.sh
# Cargo counts the cores itself, and would complain that it cannot reach the job server of make.
export CARGO_MAKEFLAGS :=

PREFIX ?= /usr/local
CFLAGS ?= -O2
SYSTEM := $(shell uname)
LIBRARY := $(RELEASE)/$(if $(filter MINGW% MSYS%,$(SYSTEM)),sparsefilt.dll,libsparsefilt.$(if $(filter Darwin,$(SYSTEM)),dylib,so))
GENERATE := python3 scripts/generate.py "$(LIBRARY)"

.PHONY: all library header demo test test-rust test-c test-valgrind test-install test-release test-compat lint clean

all: library
	scripts/package/link.sh "$(RELEASE)" build/lib

library:
	@$(SETUP) library
	cargo build --release $(if $(filter no,$(OPENBLAS)),--no-default-features)

# The header, and the other files that scripts/generate.py writes.
header: library
	@$(SETUP) cbindgen checks
	$(GENERATE)

# The options come through the environment, so that a file may have any name.
demo: library
	@mkdir -p build/demo
	$(CC) -std=c11 $(CFLAGS) -Wall -Wextra -Iinclude examples/demo/*.c \
		-L"$(RELEASE)" -Wl,-rpath,"$(RELEASE)" -lsparsefilt -lm -o build/demo/demo
	@build/demo/demo build/demo FILE="$$FILE" COLUMN="$$COLUMN" DECIMAL="$$DECIMAL" CUTOFF="$$CUTOFF"

# Few of the tests keep two cores busy, so they run side by side where make can keep their output apart.
test:
	@$(MAKE) --no-print-directory $(if $(filter output-sync,$(.FEATURES)),--jobs=3 --output-sync=line) \
		test-rust test-julia test-python test-octave test-c

test-rust:
	@$(SETUP) library
	scripts/test-rust.sh

test-c: all
	@$(SETUP) cxx
	tests/c/run.sh "$(RELEASE)" $(ONLY)

test-valgrind: all
	@$(SETUP) cxx checks
	VALGRIND=1 tests/c/run.sh "$(RELEASE)" $(ONLY)

test-install: all matlab wheel
	@$(SETUP) cxx checks plots julia
	tests/consumers/run.sh

test-release: test-install
	tests/consumers/release.sh

test-compat: all matlab
	@$(SETUP) cxx checks plots julia python
	tests/compat/run.sh "$(RELEASE)"

lint: library
	@$(SETUP) cbindgen checks cxx lint octave
	$(GENERATE) --check
	scripts/lint.sh

clean:
	rm -rf build
	cargo clean

# The MEX gateway is built for the MATLAB on PATH, or else for Octave, or else for the newest MATLAB
# in its installer's usual folder.
USUAL_MATLAB := /Applications/MATLAB_R*.app/bin/matlab /usr/local/MATLAB/R*/bin/matlab \
	/c/Program\ Files/MATLAB/R*/bin/matlab.exe
MATLAB ?= $(shell command -v matlab || command -v octave >/dev/null || ls -d $(USUAL_MATLAB) 2>/dev/null | tail -n 1)
OCTAVE := octave --norc --no-history --no-window-system --quiet
OCTAVE_TESTS := $(OCTAVE) --path "$(CURDIR)/build/matlab" --path "$(CURDIR)/bindings/matlab/test"
JULIA := julia --startup-file=no --project=bindings/julia

PYTHON := "$(SPARSEFILT_TOOLS)/python/bin/python"
# The Python package as a wheel has it, and the checkout's own with the library that has OpenBLAS.
FROM_WHEEL := env -u SPARSEFILT_LIBRARY PYTHONPATH="$(CURDIR)/build/python"
FROM_CHECKOUT := SPARSEFILT_LIBRARY="$(LIBRARY)" PYTHONPATH="$(CURDIR)/bindings/python/src"

.PHONY: matlab wheel test-octave test-julia test-python conformance bench
test-octave test-install test-compat conformance bench: MATLAB =

matlab: library
	@$(if $(MATLAB),,$(SETUP) octave)
	rm -rf build/matlab
	bindings/matlab/stage.sh "$(RELEASE)"
	cd build/matlab && $(if $(MATLAB),"$(MATLAB)" -batch,$(OCTAVE) --eval) sparsefilt_build

test-octave: matlab
	@$(SETUP) plots
	$(OCTAVE_TESTS) --eval 'exit(run_tests() > 0)'
	$(OCTAVE) --path "$(CURDIR)/tests/platforms" --path "$(CURDIR)/bindings/matlab/test" \
		--eval 'exit(run_build_tests() > 0)'

test-julia: library
	@$(SETUP) julia
	$(JULIA) -O0 bindings/julia/test/runtests.jl

wheel:
	@$(SETUP) python packaging
	rm -rf build/wheel build/python
	scripts/package/wheel.sh build/wheel
	$(PYTHON) -m zipfile --extract build/wheel/*.whl build/python

# The command is the same with either library, so its tests run only on the wheel.
test-python: library wheel
	$(FROM_CHECKOUT) $(PYTHON) -m pytest --quiet bindings/python/src bindings/python/tests \
		$(foreach name,command peaks snirf study tables,--ignore=bindings/python/tests/test_$(name).py)
	$(FROM_WHEEL) $(PYTHON) -m pytest --quiet bindings/python/tests

conformance: matlab wheel
	@$(SETUP) julia
	@test -d "$(CASES)" || { echo "usage: make conformance CASES=folder" >&2; exit 2; }
	failed=0; \
	$(OCTAVE_TESTS) --eval 'exit(run_conformance(getenv("CASES")) > 0)' || failed=1; \
	$(JULIA) bindings/julia/test/conformance.jl "$(CASES)" || failed=1; \
	$(FROM_CHECKOUT) $(PYTHON) bindings/python/tests/conformance.py "$(CASES)" || failed=1; \
	$(FROM_WHEEL) $(PYTHON) bindings/python/tests/conformance.py "$(CASES)" || failed=1; \
	exit $$failed

# DATA, a folder of recordings, is optional here.
bench: matlab
	@$(SETUP) bench
	$(FROM_CHECKOUT) benches/run.sh

.PHONY: accuracy docs

# DATA is a folder of recordings: see docs/maintainers/recordings.md.
accuracy: library
ifdef QUICK
	@$(SETUP) python
	$(FROM_CHECKOUT) $(PYTHON) benches/accuracy.py --quick "$$DATA"
else
	@$(SETUP) bench
	$(FROM_CHECKOUT) benches/accuracy.sh "$$DATA"
endif

docs: library
	@$(SETUP) docs
	cargo doc --quiet --no-deps $(if $(filter no,$(OPENBLAS)),--no-default-features)
	PATH="$(CURDIR)/scripts/manual/bin:$(SPARSEFILT_TOOLS)/docs/bin:$$PATH" MPLBACKEND=agg \
		$(FROM_CHECKOUT):"$(CURDIR)/scripts" python -m manual.site "$(RELEASE)/../doc"

.PHONY: installable install uninstall dist toolbox
PACKAGE = PREFIX="$(PREFIX)" DESTDIR="$(DESTDIR)" scripts/package/install.sh $@ "$(RELEASE)"

# Without MATLAB or Octave here, the toolbox goes out with its gateway still to be compiled.
installable: all
	$(if $(MATLAB)$(shell mkoctfile --version >/dev/null 2>&1 && echo octave),\
		$(MAKE) matlab,bindings/matlab/stage.sh "$(RELEASE)")

# Root seldom has the user's Rust, so under sudo this installs what is already built.
install: $(if $(and $(SUDO_USER),$(wildcard build/lib/*)),,installable)
	@$(PACKAGE)

dist: installable
	@$(SETUP) packaging
	@$(PACKAGE)

# The archive's toolbox, for a MATLAB that make cannot start.
toolbox: MATLAB =
toolbox: dist
	@$(PACKAGE)

uninstall:
	@$(PACKAGE)

.PHONY: wheels test-platforms

wheels:
	@$(SETUP) python packaging platforms
	rm -rf build/wheels
	scripts/package/wheel.sh build/wheels x86_64-unknown-linux-gnu aarch64-unknown-linux-gnu \
		x86_64-pc-windows-gnu

test-platforms:
	@$(SETUP) library cxx checks platforms
	MATLAB= tests/platforms/run.sh $(ONLY)
