PROGRAM := bin/lambdatune
OUT     ?= out
PYTHON  ?= /usr/bin/python3

.PHONY: build run test test-kills fuzz bench bench-tuner compare-published lint clean

build:
	go build -o $(PROGRAM) ./tuner/cmd/lambdatune

# Tune two rows of Appendix F at all nine W, then test the result.
run: build
	@mkdir -p $(OUT)
	$(PROGRAM) tune --db $(OUT)/run.db --domain hanoi,pancake --heuristic pdb-10+2,gap-1
	@echo
	$(PROGRAM) test --db $(OUT)/run.db

test:
	go test $(TESTFLAGS) ./...

# make test kills a run 20 times; this is the long series.
test-kills:
	go test ./tuner/cmd/lambdatune -run TestKillsLoseNothing -count=1 -v -kills 100

FUZZTIME ?= 1m
fuzz:
	go test ./instances -run '^$$' -fuzz FuzzLoad -fuzztime $(FUZZTIME)
	go test ./studies/table -run '^$$' -fuzz FuzzParse -fuzztime $(FUZZTIME)

# The experiments behind the docs. They need the benchmark data: `lambdatune data`.
EXPERIMENT = go run ./tuner/internal/experiments --program $(PROGRAM) --out $(OUT)

# PEER and HANOI_PEER are optional paths of the authors' solvers; see docs/benchmarks.md.
bench: build
	$(EXPERIMENT) speed --peer '$(PEER)' --hanoi-peer '$(HANOI_PEER)'

compare-published: build
	$(EXPERIMENT) published

# Needs Debian's python3-optuna and r-cran-irace, or their like.
bench-tuner: build
	$(EXPERIMENT) tuners --python $(PYTHON)

LINT_VERSION := v2.15.0
LINT         := bin/golangci-lint-$(LINT_VERSION)

$(LINT):
	GOBIN=$(CURDIR)/bin go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)
	mv bin/golangci-lint $@

lint: $(LINT)
	go vet -tags integration ./...
	$(LINT) run

clean:
	rm -rf bin dist
