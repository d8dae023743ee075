# make                the command and the library, in build/
# make demo           check and simulate the five-pin flange
# make install        into PREFIX (/usr/local); also uninstall, dist and deb
# make mpi            build/polytol-mpi, the command for several machines
# make test           the tests; also test-browser, test-install and test-mpi, which need more packages
# make test-python    installs the Python package in each way, and tests it
# make test-releases  runs the client and opens the files of each release
# make sanitize       the tests under ASan and UBSan;  make sanitize-threads  for ThreadSanitizer
# make fuzz           each reader (or READERS) under libFuzzer, for FUZZ_SECONDS
# make test-drawings  holds check to a second reading of DRAWINGS random drawings
# make lint           format, clang-tidy, flake8, mypy, shellcheck, warnings as errors, layers, cycles
# make bench          speed and memory, beside the baselines
# make pin-interface  records new symbols and JSON keys, which may then never go

BUILD  ?= build
CFLAGS ?= -O2 -g1
.DEFAULT_GOAL := all
JOBS   ?= $(shell getconf _NPROCESSORS_ONLN)
OBJCOPY ?= objcopy
MPICC  ?= mpicc
# Debian's, which sees the packages that apt installs.
export PYTHON ?= /usr/bin/python3
FUZZ_SECONDS ?= 600

VERSION := $(shell sed -n 's/^.define PTOL_VERSION "\(.*\)"/\1/p' include/polytol/context.h)
SHARED  := libpolytol.so.$(VERSION)
SONAME  := libpolytol.so.$(firstword $(subst ., ,$(VERSION)))

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes \
            -Wformat=2 -Wvla
# No contraction into fused multiply-adds: a seed must give the same bits on every processor.
LANGUAGE := -std=c11 -D_GNU_SOURCE -ffp-contract=off -fno-math-errno -Iinclude -Isrc
COMPILE   = $(CC) $(LANGUAGE) $(WARNINGS) -fPIC -fvisibility=hidden -pthread -MMD -MP $(CPPFLAGS) $(CFLAGS)
LIBS     := -lyaml -ljansson -lcsv -lxml2 -lzip -lgsl -lgslcblas -lcddgmp -lgmp -lqhull_r -lcholmod \
            -lm -pthread
SANITIZERS := -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all

# The x86 kernels are compiled for their own instructions, and chosen at run time.
FOREIGN := $(if $(filter x86_64%,$(shell $(CC) -dumpmachine 2>/dev/null || uname -m)),,%/avx2.c %/avx512.c)
$(BUILD)/objects/%/avx2.o $(BUILD)/objects/%/avx2.tidy: FILE_FLAGS := -mavx2 -mfma
$(BUILD)/objects/%/avx512.o $(BUILD)/objects/%/avx512.tidy: FILE_FLAGS := -mavx512f

sources = $(filter-out $(FOREIGN),$(sort $(shell find $(1) -name '$(2)')))
objects = $(patsubst %.c,$(BUILD)/objects/%.o,$(1))

CLI_OBJECTS     := $(call objects,$(call sources,src/cli,*.c))
COMMAND_OBJECTS := $(filter-out %/team/mpi.o,$(CLI_OBJECTS))
MPI_OBJECTS     := $(filter-out %/team/alone.o,$(CLI_OBJECTS))
LIBRARY_OBJECTS := $(filter-out $(CLI_OBJECTS),$(call objects,$(call sources,src,*.c)))
SUPPORT_OBJECTS := $(call objects,$(call sources,tests/support,*.c) tests/fuzz/readers.c)
TIMING_OBJECTS  := $(call objects,$(wildcard benchmarks/support/*.c))
TESTS           := $(patsubst %.c,$(BUILD)/%,$(call sources,tests,$(or $(ONLY),test_*).c))
BENCHMARKS      := $(patsubst %.c,$(BUILD)/%,$(call sources,benchmarks,bench_*.c))
C_FILES         := $(call sources,src tests benchmarks,*.c)
HEADERS         := $(call sources,include src tests benchmarks,*.h)
EMBEDDED        := $(filter-out %.c %.h,$(shell find src -type f))

MAKEFLAGS += --no-print-directory
# Packages are installed first; the build then runs on every core unless the caller chose a number.
SUBMAKE_FLAGS = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS))

.PHONY: all demo mpi test test-browser test-install test-mpi sanitize sanitize-threads fuzz lint format bench
.PHONY: shared test-python test-releases test-drawings pin-interface clean
.PHONY: products test-programs bench-programs lint-cycles lint-files lint-format lint-scripts
.SECONDARY:

all:
	@scripts/dependencies build
	@$(MAKE) $(SUBMAKE_FLAGS) products

# The shared library alone, for the Python package.
shared:
	@scripts/dependencies build
	@$(MAKE) $(SUBMAKE_FLAGS) $(BUILD)/libpolytol.so

demo: all
	$(BUILD)/polytol check polytopes/flange.yaml || [ $$? -eq 1 ]
	@echo
	$(BUILD)/polytol simulate polytopes/flange.yaml --samples 1000000

test:
	@scripts/dependencies build test
	@$(MAKE) $(SUBMAKE_FLAGS) test-programs
	@POLYTOL=$(BUILD)/polytol scripts/run-tests $(JOBS) $(TESTS)

test-drawings:
	@scripts/dependencies build test
	@$(MAKE) $(SUBMAKE_FLAGS) test-programs ONLY=test_random_drawings
	@DRAWINGS=$(or $(DRAWINGS),10000) $(BUILD)/tests/analysis/check/test_random_drawings

# -Og halves the compiler's time. But the tests spend theirs in the simplex, where ASan alone checks pointers.
FASTER_SIMPLEX := -O2 -fno-sanitize=null,alignment,object-size,pointer-overflow
$(BUILD)/objects/src/solve/lp/%.o: FILE_FLAGS := $(SIMPLEX_FLAGS)

sanitize:
	@$(MAKE) test BUILD=$(BUILD)/sanitize CFLAGS='-Og -g1 $(SANITIZERS)' SIMPLEX_FLAGS='$(FASTER_SIMPLEX)'

sanitize-threads:
	@$(MAKE) test BUILD=$(BUILD)/threads CFLAGS='-O0 -g1 -fsanitize=thread' ONLY=test_threads

lint:
	@scripts/dependencies build test mpi python lint
	@$(MAKE) $(SUBMAKE_FLAGS) -k lint-scripts lint-format lint-cycles lint-files \
	    $(if $(filter -Werror,$(CFLAGS)),,BUILD=$(BUILD)/lint CFLAGS='-O2 -Werror')

format:
	@clang-format -i $(C_FILES) $(HEADERS)

bench:
	@scripts/dependencies build test bench
	@$(MAKE) $(SUBMAKE_FLAGS) bench-programs
	@status=0; for program in $(BENCHMARKS); do POLYTOL=$(BUILD)/polytol $$program || status=1; done; exit $$status

mpi:
	@scripts/dependencies build mpi
	@$(MAKE) $(SUBMAKE_FLAGS) $(BUILD)/polytol $(BUILD)/polytol-mpi

test-mpi: mpi
	@POLYTOL=$(BUILD)/polytol POLYTOL_MPI=$(BUILD)/polytol-mpi tests/mpi/run

test-browser:
	@scripts/dependencies build browser
	@$(MAKE) $(SUBMAKE_FLAGS) $(BUILD)/polytol
	@POLYTOL=$(BUILD)/polytol tests/browser/run

test-install: dist deb
	@scripts/dependencies install-test
	@tests/install/run $(BUILD)/polytol-$(VERSION).tar.gz $(BUILD)/polytol_$(VERSION)_$$(dpkg --print-architecture).deb

test-python:
	@scripts/dependencies build dist python
	@BUILD=$(BUILD) tests/install/python

test-releases: all
	@scripts/dependencies python
	@BUILD=$(BUILD) $(PYTHON) -B -m pytest -q -p no:cacheprovider tests/releases

fuzz:
	@scripts/dependencies build fuzz
	@$(MAKE) $(SUBMAKE_FLAGS) $(BUILD)/fuzz/fuzzer BUILD=$(BUILD)/fuzz CC=clang \
	    CFLAGS='-O1 -g $(SANITIZERS) -fsanitize=fuzzer-no-link'
	@tests/fuzz/run $(BUILD)/fuzz $(FUZZ_SECONDS) $(READERS)

pin-interface:
	@PIN_INTERFACE=1 $(MAKE) test ONLY=test_pins

clean:
	rm -rf $(BUILD)

products: $(BUILD)/polytol $(BUILD)/libpolytol.a $(BUILD)/libpolytol.so
	@:
test-programs: products $(TESTS)
	@:
bench-programs: $(BUILD)/polytol $(BENCHMARKS)
	@:
lint-files: $(patsubst %.o,%.tidy,$(call objects,$(C_FILES)))
	@:
lint-cycles: $(LIBRARY_OBJECTS) $(CLI_OBJECTS)
	@scripts/check-cycles $^
lint-format:
	@clang-format --dry-run --Werror $(C_FILES) $(HEADERS)
lint-scripts:
	@scripts/check-layers
	@scripts/check-scripts

$(BUILD)/objects/tests/% $(BUILD)/objects/benchmarks/%: FILE_FLAGS := -Itests -Ibenchmarks
# A test's own code takes longer to optimise than to run.
$(TESTS:$(BUILD)/%=$(BUILD)/objects/%.o): FILE_FLAGS := -Itests -Ibenchmarks -O0
$(BUILD)/objects/%/exchange/xml.o $(BUILD)/objects/%/exchange/xml.tidy: \
    FILE_FLAGS = $(patsubst -I%,-isystem %,$(shell xml2-config --cflags))
$(BUILD)/objects/%/team/mpi.o $(BUILD)/objects/%/team/mpi.tidy: \
    FILE_FLAGS = $(patsubst -I%,-isystem %,$(shell $(MPICC) --showme:compile))

# The assembler embeds style sheets, scripts and templates, so the compiler does not list them.
# Nor does link-time optimisation see their names, and it might part them from their users.
$(foreach file,$(EMBEDDED),$(eval $(call objects,$(wildcard $(dir $(file))*.c)): FILE_FLAGS += -fno-lto))
$(foreach file,$(EMBEDDED),$(eval $(call objects,$(wildcard $(dir $(file))*.c)): $(file)))

$(BUILD)/objects/%.o: %.c
	@mkdir -p $(@D)
	@echo "  CC    $<"
	@$(COMPILE) $(FILE_FLAGS) -c $< -o $@

$(BUILD)/objects/%.tidy: %.c $(BUILD)/objects/%.o .clang-tidy
	@clang-tidy --quiet $< -- $(LANGUAGE) $(WARNINGS) $(FILE_FLAGS) 2>/dev/null
	@touch $@

# Link-time optimisation must be done by then, since objcopy sees only machine code. gcc has to be told so.
MACHINE_CODE = $(if $(findstring clang,$(shell $(CC) --version)),,-flinker-output=nolto-rel)
JOIN_OBJECTS = $(if $(filter -flto%,$(CFLAGS) $(LDFLAGS)),$(CC) $(CFLAGS) -flto -r -nostdlib $(MACHINE_CODE),$(LD) -r)

# One object with its hidden symbols made local, so that only ptol_ names can meet a client's.
$(BUILD)/libpolytol.a: $(LIBRARY_OBJECTS)
	@$(JOIN_OBJECTS) $^ -o $(BUILD)/objects/polytol.o
	@$(OBJCOPY) --localize-hidden $(BUILD)/objects/polytol.o
	@rm -f $@ && $(AR) rcs $@ $(BUILD)/objects/polytol.o

$(BUILD)/$(SHARED): $(LIBRARY_OBJECTS)
	@$(CC) $(CFLAGS) $(LDFLAGS) -shared -Wl,-soname,$(SONAME) $^ $(LIBS) -o $@

$(BUILD)/libpolytol.so: $(BUILD)/$(SHARED)
	@ln -sf $(SHARED) $(BUILD)/$(SONAME) && ln -sf $(SONAME) $@

$(BUILD)/polytol: $(COMMAND_OBJECTS) $(BUILD)/libpolytol.a
	@echo "  LINK  $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIBS) -o $@

$(BUILD)/polytol-mpi: $(MPI_OBJECTS) $(BUILD)/libpolytol.a
	@echo "  LINK  $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) $^ $(shell $(MPICC) --showme:link) $(LIBS) -o $@

$(BUILD)/fuzzer: $(call objects,tests/fuzz/fuzzer.c tests/fuzz/readers.c tests/support/workbooks.c) $(LIBRARY_OBJECTS)
	@$(CC) $(CFLAGS) $(LDFLAGS) -fsanitize=fuzzer $^ $(LIBS) -o $@

# Tests and benchmarks also reach the internal functions.
$(BUILD)/objects/internal.a: $(SUPPORT_OBJECTS) $(TIMING_OBJECTS) $(LIBRARY_OBJECTS)
	@rm -f $@ && $(AR) rcsT $@ $^

QUICK_LINKER := $(if $(shell command -v ld.gold),-fuse-ld=gold)
$(BUILD)/tests/interface/test_memory: LINK_FLAGS := $(foreach name,malloc calloc realloc reallocarray strdup free,-Wl,--wrap=$(name))

$(TESTS) $(BENCHMARKS): $(BUILD)/%: $(BUILD)/objects/%.o $(BUILD)/objects/internal.a
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $(LDFLAGS) $(QUICK_LINKER) $(LINK_FLAGS) $^ -lcmocka -lglpk $(LIBS) -o $@

include packaging/rules.mk
-include $(patsubst %.o,%.d,$(call objects,$(C_FILES)))
