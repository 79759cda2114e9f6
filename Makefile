# The front door. CMake describes the build, and scripts/ does the work.
#
#   make, install, installcheck, uninstall   the extension, as with PGXS: PG_CONFIG=, DESTDIR=
#   make client, install-client              the apsp2 command: PREFIX=/usr/local
#
# These install the Debian packages that they lack, and use throwaway servers:
#
#   make demo             EDGES=file, EDGE_COLUMNS=3,5, LOAD_FLAGS=--header
#   make shell            psql, with the demo's graph loaded; takes the same
#   make test             TESTS=regex, EXCEPT=regex, APSP2_GRAPHS=folder
#   make check-versions   the server's tests on VERSIONS='17 18', or on PG_CONFIG=; takes the same
#   make check-libpqxx    the client's tests with Debian 13's libpqxx 7; takes the same
#   make bench            BENCH_FLAGS=--help, BASELINE=checkout for a paired run
#   make lint, sanitize
#   make fuzz             FUZZ_FLAGS='-seed=0 -runs=-1 -max_total_time=600'
#   make package          into dist/
#   make check-packages
#
# Every build takes JOBS=N, WERROR=1 and CMAKE_FLAGS=.

ifeq ($(origin PG_CONFIG),undefined)
VERSIONS ?= 17 18
endif
PG_CONFIG ?= pg_config
PREFIX ?= /usr/local
APSP2_GRAPHS ?= ../shared/graphs

# These reach the recipes through the environment, so neither make nor the shell reads a $ or a
# quote in them.
verbatim := PG_CONFIG DESTDIR PREFIX APSP2_GRAPHS EDGES EDGE_COLUMNS TESTS EXCEPT BASELINE
$(foreach name,$(verbatim),$(eval override $(name) := $$(value $(name))))
export $(verbatim) JOBS WERROR CMAKE_FLAGS

build := build/release

.PHONY: all install installcheck uninstall client install-client demo shell test check-versions \
	check-libpqxx bench lint sanitize fuzz package check-packages clean
# The targets share one build tree, and each uses every core.
.NOTPARALLEL:

all:
	@scripts/build $(build) extension

install: all
	@scripts/install $(build) extension

installcheck:
	@scripts/regress

uninstall:
	@scripts/uninstall

client:
	@scripts/build $(build) client

install-client: client
	@scripts/install $(build) client

demo shell:
	@test -x $(build)/bin/apsp2 || echo "The first run compiles apsp2, which takes about" \
		"three minutes on two cores. Later runs start in seconds."
	@scripts/need build server client demo
	@scripts/build $(build) extension client
	@scripts/with-server $(build) scripts/demo $(if $(filter shell,$@),--shell) "$$EDGES" \
		$${EDGE_COLUMNS:+--columns "$$EDGE_COLUMNS"} $(value LOAD_FLAGS)

test:
	@scripts/need build server client demo test browser
	@scripts/test $(build)

check-versions:
	@scripts/need build client demo test browser $(if $(VERSIONS),versions,server)
	@scripts/check-versions $(build) $(or $(VERSIONS),"$$PG_CONFIG")

check-libpqxx:
	@scripts/need build server client demo test browser
	@scripts/check-libpqxx build/libpqxx-7

bench:
	@scripts/need build server bench
	@scripts/bench $(build) $(value BENCH_FLAGS)

lint:
	@scripts/need build client test clang lint
	@scripts/lint

sanitize:
	@scripts/need build server client test clang
	@scripts/sanitize address,undefined thread

fuzz:
	@scripts/need build client clang
	@scripts/fuzz $(value FUZZ_FLAGS)

package:
	@scripts/need build client package
	@scripts/build $(build) extension client
	@scripts/package $(build)

check-packages:
	@scripts/need build server client package
	@scripts/check-packages

clean:
	rm -rf build dist results regression.diffs regression.out
