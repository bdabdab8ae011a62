version: "2"
run:
  build-tags: [integration]
linters:
  default: standard
  enable: [bodyclose, errorlint, exhaustive, gocritic, misspell, nolintlint, revive, rowserrcheck, unconvert, unparam, usetesting]
  settings:
    errcheck:
      # Closing what was only read, and printing progress, cannot lose anything.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln, (*os.File).Close, (io.Closer).Close, (io.ReadCloser).Close, (*database/sql.Rows).Close, (*archive/zip.ReadCloser).Close]
    exhaustive:
      default-signifies-exhaustive: true
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
formatters:
  enable: [gofmt]
