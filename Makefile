PROGRAM := bin/lambdatune
OUT     ?= out
DIST    ?= dist
PREFIX  ?= $(HOME)/.local
PYTHON  ?= /usr/bin/python3

.PHONY: build install dist run paper test test-integration test-kills fuzz bench bench-commit bench-growth bench-regret bench-quick bench-runner bench-rivals bench-interpolation compare-published compare-builtin appendix-f builtin-table lint api-check clean

build:
	go build -o $(PROGRAM) ./tuner/cmd/lambdatune

install: build
	install -d '$(DESTDIR)$(PREFIX)'/bin '$(DESTDIR)$(PREFIX)'/share/bash-completion/completions '$(DESTDIR)$(PREFIX)'/share/zsh/site-functions
	install $(PROGRAM) '$(DESTDIR)$(PREFIX)'/bin
	$(PROGRAM) completion bash >'$(DESTDIR)$(PREFIX)'/share/bash-completion/completions/lambdatune
	$(PROGRAM) completion zsh >'$(DESTDIR)$(PREFIX)'/share/zsh/site-functions/_lambdatune

# An archive for this kind of machine, with its checksum. The files that the pages link to keep their places in it.
dist: build
	name=$$($(PROGRAM) --version | tr ' ' -)-$$(go env GOOS)-$$(go env GOARCH) && \
	linked=$$({ grep -o ']([^)#]*' README.md | cut -c3-; grep -oh '](\.\./\.\./[^)#]*' docs/*/*.md | cut -c9-; } | grep -v -e : -e '^docs/' | sort -u) && \
	mkdir -p '$(DIST)' && cd '$(DIST)' && rm -rf $$name && mkdir $$name && cp '$(CURDIR)'/$(PROGRAM) $$name && \
	tar -cf $$name.tar -C '$(CURDIR)' README.md docs $$linked && tar -xf $$name.tar -C $$name && rm $$name.tar && \
	tar -czf $$name.tar.gz $$name && rm -r $$name && \
	{ sha256sum $$name.tar.gz 2>/dev/null || shasum -a 256 $$name.tar.gz; } >$$name.tar.gz.sha256

# Tune and test λ* and XBAE* in six cheap cells: two of the paper's domains at its middle W. The commands' notes
# and progress go to run.log, which is shown if one fails.
RUN_CELLS := --domain hanoi,pancake --heuristic pdb-10+2,gap-1 -w 1.5,2,3
logged = $(PROGRAM) $(1) --db '$(OUT)/run.db' $(RUN_CELLS) 2>>'$(OUT)/run.log' || { cat '$(OUT)/run.log' >&2; exit 1; }
run: build
	@mkdir -p '$(OUT)' && : >'$(OUT)/run.log'
	@echo 'Tuning and testing six cells, which takes about a minute.' && echo
	@$(call logged,tune -o '$(OUT)/run-lambda.txt')
	@sed '/^$$/,$$d' '$(OUT)/run-lambda.txt' && echo
	@$(call logged,tune --algorithm xbae)
	@$(call logged,test $(RUN_ALGORITHMS) -o '$(OUT)/run-test.csv')
	@echo && awk -F, '$(MEANS_TABLE)' '$(OUT)/run-test.csv' && echo
	@grep '^Verdict' '$(OUT)/run.log' | fold -s -w 80
	@echo && echo 'For all results, with plots: $(PROGRAM) report --db $(OUT)/run.db -o report.html'

RUN_ALGORITHMS := --algorithm xbae,wbae,wa,wbia
# Turns the rows of test's CSV into a line per contender and a column per cell.
MEANS_TABLE := \
  NR == 1 { for (i = 1; i <= NF; i++) at[$$i] = i; next } \
  { domain = $$at["domain"]; w = "W=" $$at["w"]; name = $$at["algorithm"] " " $$at["policy"] } \
  !cells[domain, w]++ { domains = domains sprintf("%9s", domain); weights = weights sprintf("%9s", w) } \
  !(name in means) { names[++n] = name } \
  { means[name] = means[name] sprintf("%9.0f", $$at["mean_expansions"]) } \
  END { printf "Mean expansions on the test set\n%-16s%s\n%-16s%s\n", "", domains, "algorithm", weights; \
        for (i = 1; i <= n; i++) printf "%-16s%s\n", names[i], means[names[i]] }

# The paper's tables, its figure of the bounds and its Appendix F, as $(OUT)/paper/paper.pdf. It takes about ten
# minutes, and resumes. CELLS chooses other cells, like CELLS='--domain hanoi -w 2', and BOUNDS those of the figure.
paper: build
	@tuner/examples/paper/write.sh $(PROGRAM) '$(OUT)/paper' '$(CELLS)' '$(BOUNDS)'

test:
	go test $(TESTFLAGS) ./...

# Needs Slurm, Optuna, Chromium, LaTeX, g++ and zsh; .ci/run lists the packages.
test-integration:
	PYTHON=$(PYTHON) go test $(TESTFLAGS) -tags integration -run Integration ./studies ./tuner/cmd/lambdatune

# make test kills a run 20 times; this is the long series.
test-kills:
	go test ./tuner/cmd/lambdatune -run TestKillsLoseNothing -count=1 -v -timeout 30m -kills 1000

FUZZTIME ?= 1m
fuzz:
	go test ./instances -run '^$$' -fuzz FuzzLoad -fuzztime $(FUZZTIME)
	go test ./instances -run '^$$' -fuzz FuzzPuzzles -fuzztime $(FUZZTIME)
	go test ./instances -run '^$$' -fuzz FuzzMaps -fuzztime $(FUZZTIME)
	go test ./instances -run '^$$' -fuzz FuzzRoutes -fuzztime $(FUZZTIME)
	go test ./instances -run '^$$' -fuzz FuzzGraphs -fuzztime $(FUZZTIME)
	go test ./instances/plaintext -run '^$$' -fuzz FuzzBlocks -fuzztime $(FUZZTIME)
	go test ./studies/table -run '^$$' -fuzz FuzzParse -fuzztime $(FUZZTIME)

# The experiments behind docs/how-it-works/benchmarks.md. They need the benchmark data: `lambdatune data`.
# BENCHFLAGS goes to each, like BENCHFLAGS='--only hanoi'.
experiment = go run ./tuner/internal/experiments/$(1) --program $(PROGRAM) --out $(OUT) $(BENCHFLAGS)

# PEER, HANOI_PEER and WARTHOG are optional paths of other solvers. BENCH=graphs times the loading of graphs,
# and BENCH=xbae an expansion of XBAE* beside one of WBAE*.
BENCH ?= speed
bench: build
	$(call experiment,speed) $(BENCH) --peer '$(PEER)' --hanoi-peer '$(HANOI_PEER)' --warthog '$(WARTHOG)'

# This checkout beside another commit; it fails if their results differ. BENCHFLAGS='--only check' takes seconds.
COMMIT ?= HEAD
bench-commit: build
	@hash=$$(git rev-parse --short '$(COMMIT)^{commit}') && $(MAKE) -s bin/lambdatune-$$hash && \
	$(call experiment,commit) --other bin/lambdatune-$$hash

# How the commands' times grow with the number of studies. It keeps its databases in $(OUT)/growth.
bench-growth: build
	$(call experiment,growth)

# The program of another commit.
bin/lambdatune-%:
	mkdir -p bin && source=$$(mktemp -d) && trap 'rm -rf "$$source"' EXIT && \
	git archive -o "$$source/release.tar" $* && tar -xf "$$source/release.tar" -C "$$source" && \
	go build -C "$$source" -o '$(CURDIR)'/$@ ./tuner/cmd/lambdatune

# Needs Optuna and irace. It resumes, so give a changed tuner an empty OUT. SEEDS=1,2 takes other seeds, to develop on.
bench-regret:
	$(call experiment,quality) regret --python $(PYTHON) $(if $(SEEDS),--seeds '$(SEEDS)')

# The protocol quick on twelve dear cells, beside the shipped values, Optuna and irace. It resumes, so after a change
# to the tuner remove $(OUT)/quick-studies. SEEDS=1,2 takes other seeds, and BENCHFLAGS=--draw=1 other instances, to develop on; INSTANCES is how many to
# judge on. PARTS=quick leaves out the rivals, PARTS=rivals adds them later, and PARTS=shipped tunes nothing.
# BENCHFLAGS='--protocol fast --cells "pancake gap-1 2"' measures another protocol or other cells.
bench-quick: build
	$(call experiment,quick) --python $(PYTHON) $(if $(SEEDS),--seeds '$(SEEDS)') \
	  $(if $(INSTANCES),--instances '$(INSTANCES)') $(if $(PARTS),--parts '$(PARTS)')

# The C++ example in both modes, and tuned by us, Optuna and irace for the same expansions.
bench-runner: build
	$(CXX) -std=c++17 -O2 -o bin/topspin tuner/examples/topspin/topspin.cpp
	$(PYTHON) tuner/internal/experiments/topspin/compare.py $(PROGRAM) bin/topspin $(OUT)/topspin

# Optuna and irace alone, on the cell or the runner that BENCHFLAGS names.
bench-rivals:
	$(call experiment,quality) rivals --python $(PYTHON) $(if $(SEEDS),--seeds '$(SEEDS)')

# What interpolating the table "builtin" loses against tuning at that W. It resumes.
bench-interpolation: build
	$(call experiment,appendix) interpolation

# Our solver's expansions against the paper's figures.
compare-published: build
	$(call experiment,appendix) published

# Takes hours, and resumes. CELLS narrows it, like CELLS='--domain hanoi -w 2'.
appendix-f: build
	@mkdir -p $(OUT)
	$(call experiment,appendix) tune --cells '$(or $(CELLS),--domain all)' >$(OUT)/appendix-f.md
	@cat $(OUT)/appendix-f.md

# Tests the table "builtin" as appendix-f does, with no tuning. It resumes, and takes CELLS.
compare-builtin: build
	$(call experiment,appendix) builtin --cells '$(or $(CELLS),--domain all)'

# Puts the cells that appendix-f has confirmed into the table "builtin", and keeps its others.
builtin-table:
	@$(call experiment,appendix) ship

LINT_VERSION := v2.15.0
LINT         := bin/golangci-lint-$(LINT_VERSION)

$(LINT):
	GOBIN=$(CURDIR)/bin go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)
	mv bin/golangci-lint $@

lint: $(LINT)
	go vet -tags integration ./...
	$(LINT) run

RELEASES        := ee8230c bbafb6f
APIDIFF_VERSION := v0.0.0-20261121134650-e1094eeca1b5
APIDIFF         := bin/apidiff-$(APIDIFF_VERSION)

$(APIDIFF):
	GOBIN=$(CURDIR)/bin go install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)
	mv bin/apidiff $@

api-check: $(APIDIFF)
	.ci/api-check $(CURDIR)/$(APIDIFF) $(RELEASES)

clean:
	rm -rf bin dist
