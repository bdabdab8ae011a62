PROGRAM := bin/lambdatune
OUT     ?= out
DIST    ?= dist
PREFIX  ?= $(HOME)/.local
PYTHON  ?= /usr/bin/python3

.PHONY: build install dist run test test-integration test-kills fuzz bench bench-commit bench-tuner bench-regret bench-xbae bench-interpolation compare-published compare-builtin appendix-f appendix-f-so-far builtin-table lint api-check clean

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
	linked=$$({ grep -o ']([^)#]*' README.md | cut -c3-; grep -oh '](\.\./[^)#]*' docs/*.md | cut -c6-; } | grep -v -e : -e '^docs/' | sort -u) && \
	mkdir -p '$(DIST)' && cd '$(DIST)' && rm -rf $$name && mkdir $$name && cp '$(CURDIR)'/$(PROGRAM) $$name && \
	tar -cf $$name.tar -C '$(CURDIR)' README.md docs $$linked && tar -xf $$name.tar -C $$name && rm $$name.tar && \
	tar -czf $$name.tar.gz $$name && rm -r $$name && \
	{ sha256sum $$name.tar.gz 2>/dev/null || shasum -a 256 $$name.tar.gz; } >$$name.tar.gz.sha256

# Tune and test λ*, and then XBAE*, in six cheap cells: two of the paper's domains at its middle W.
RUN_CELLS := --domain hanoi,pancake --heuristic pdb-10+2,gap-1 -w 1.5,2,3
run: build
	@mkdir -p $(OUT)
	$(PROGRAM) tune --db $(OUT)/run.db \
	  $(RUN_CELLS)
	@echo
	$(PROGRAM) test --db $(OUT)/run.db \
	  $(RUN_CELLS)
	@echo
	$(PROGRAM) tune --db $(OUT)/run.db --algorithm xbae \
	  $(RUN_CELLS)
	@echo
	$(PROGRAM) test --db $(OUT)/run.db --algorithm xbae,wbae,wa,wbia \
	  $(RUN_CELLS)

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

# The experiments behind the docs. They need the benchmark data: `lambdatune data`.
EXPERIMENT = go run ./tuner/internal/experiments --program $(PROGRAM) --out $(OUT)

# PEER, HANOI_PEER and WARTHOG are optional paths of other solvers; see docs/benchmarks.md.
# BENCH and BENCHFLAGS narrow it, like BENCH=release BENCHFLAGS='--only hanoi --rounds 5', or BENCHFLAGS=--largest=false.
BENCH ?= speed release graphs shapes
bench: build $(if $(filter release,$(BENCH)),bin/lambdatune-ee8230c)
	@for name in $(BENCH); do \
		$(EXPERIMENT) $$name --peer '$(PEER)' --hanoi-peer '$(HANOI_PEER)' --warthog '$(WARTHOG)' --release bin/lambdatune-ee8230c $(BENCHFLAGS) && echo || exit; \
	done

# This checkout beside another commit; it fails if their results differ. BENCHFLAGS='--only check' takes seconds.
COMMIT ?= HEAD
bench-commit: build
	@hash=$$(git rev-parse --short '$(COMMIT)^{commit}') && $(MAKE) -s bin/lambdatune-$$hash && \
	go run ./tuner/internal/experiments/commit --program $(PROGRAM) --out $(OUT) --other bin/lambdatune-$$hash $(BENCHFLAGS)

compare-published: build
	$(EXPERIMENT) published

# Needs Debian's python3-optuna, or its like.
bench-tuner: build
	$(EXPERIMENT) sampler --python $(PYTHON)
	$(EXPERIMENT) race

# The program of another commit.
bin/lambdatune-%:
	mkdir -p bin && source=$$(mktemp -d) && trap 'rm -rf "$$source"' EXIT && \
	git archive -o "$$source/release.tar" $* && tar -xf "$$source/release.tar" -C "$$source" && \
	go build -C "$$source" -o '$(CURDIR)'/$@ ./tuner/cmd/lambdatune

# Needs r-cran-irace too. It resumes, so give a changed tuner an empty OUT. SEEDS=1,2 takes other seeds, to develop on.
bench-regret: bin/lambdatune-ee8230c
	$(EXPERIMENT) regret --python $(PYTHON) --release $< $(if $(SEEDS),--seeds '$(SEEDS)')

# Tuned XBAE* against the paper's best algorithms in 36 cells. It resumes. DRAW=test takes the published test sets.
DRAW ?= held out
bench-xbae: build
	$(EXPERIMENT) xbae --draw '$(DRAW)'

# What interpolating the table "builtin" loses against tuning at that W. It resumes.
bench-interpolation: build
	$(EXPERIMENT) interpolation

# Takes hours, and resumes. CELLS narrows it, like CELLS='--domain hanoi -w 2'.
CELLS ?= --domain all
appendix-f: build
	@mkdir -p $(OUT)
	$(EXPERIMENT) appendix --cells '$(CELLS)' >$(OUT)/appendix-f.md
	@cat $(OUT)/appendix-f.md

# The comparison, as far as a running or interrupted appendix-f has come.
appendix-f-so-far:
	@$(EXPERIMENT) comparison

# Tests the table "builtin" as appendix-f does, with no tuning, and draws the README's picture. It resumes, and takes CELLS.
compare-builtin: build
	$(EXPERIMENT) retest --cells '$(CELLS)'

# Puts the cells that appendix-f has confirmed into the table "builtin", and keeps its others.
builtin-table:
	@$(EXPERIMENT) builtin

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
