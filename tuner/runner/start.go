package runner

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
)

// explainStart adds to a program's failure what its first line shows. The system
// blames the program itself for a missing interpreter.
func explainStart(program string, failure error) error {
	file, err := os.Open(program)
	if err != nil {
		return failure
	}
	defer file.Close()
	head, _ := io.ReadAll(io.LimitReader(file, 256))
	first, _, _ := strings.Cut(string(head), "\n")
	line, isScript := strings.CutPrefix(first, "#!")
	words := strings.Fields(line)
	var exit *exec.ExitError
	notFound := errors.As(failure, &exit) && exit.ExitCode() == 127

	switch isScript = isScript && len(words) > 0; {
	case strings.HasPrefix(first, "\ufeff#!"):
		return fmt.Errorf("%w: %s has a byte-order mark before its #!; save it without one", failure, program)
	case isScript && strings.HasSuffix(line, "\r"):
		return fmt.Errorf("%w: the first line of %s names the interpreter %q, with a Windows line end; "+
			"convert the file, as with dos2unix", failure, program, strings.TrimLeft(line, " "))
	case isScript && (errors.Is(failure, fs.ErrNotExist) || errors.Is(failure, fs.ErrPermission)):
		return fmt.Errorf("%w: the interpreter %s, which the first line of %s names, cannot be run; "+
			"install it, or correct that line", failure, words[0], program)
	case isScript && notFound && filepath.Base(words[0]) == "env" && len(words) == 2 && !isOnPath(words[1]):
		return fmt.Errorf("%w: the interpreter %s, which the first line of %s names, is not on the PATH; "+
			"install it, or correct that line", failure, words[1], program)
	case errors.Is(failure, syscall.ENOEXEC):
		return fmt.Errorf("%w: %s is no program for this machine; "+
			"if it is a script, start it with a line like #!/bin/sh", failure, program)
	case errors.Is(failure, fs.ErrNotExist):
		return fmt.Errorf("%w: %s is there, but the loader that it was linked for is not; build it on this system",
			failure, program)
	}
	return failure
}

func isOnPath(name string) bool {
	_, err := exec.LookPath(name)
	return err == nil
}
