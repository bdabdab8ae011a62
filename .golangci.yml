version: "2"
run:
  build-tags: [integration]
linters:
  default: standard
  enable: [bodyclose, errorlint, exhaustive, gocritic, lll, misspell, nolintlint, revive, rowserrcheck, unconvert, usetesting]
  settings:
    errcheck:
      # Closing what was only read, and printing progress, cannot lose anything.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln, (*os.File).Close, (io.Closer).Close, (io.ReadCloser).Close, (*database/sql.Rows).Close, (*archive/zip.ReadCloser).Close]
    staticcheck:
      checks: [all, -QF1008] # an embedded field's name says whose method is meant
    exhaustive:
      default-signifies-exhaustive: true
    lll:
      line-length: 120
      tab-width: 4
  exclusions:
    rules:
      - linters: [lll]
        path: _test\.go$|^tuner/internal/experiments/
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
formatters:
  enable: [gofmt]
