package runner

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/tuner"
)

const (
	// A search that nobody waits for any more may go on for so many times the program's start, and
	// for leastPatience at least. After that, to start the program again is the lesser loss.
	patienceFactor, leastPatience = 10, 5 * time.Second
	// exitPatience is the time that a server has to exit once its input has ended.
	exitPatience = 2 * time.Second
)

// serve has a server answer the call. If ctx ends first, the server finishes the search unheard, and stays.
func (c *Command) serve(ctx context.Context, call tuner.Call) (tuner.Answer, error) {
	line, err := request(call)
	if err != nil {
		return tuner.Answer{}, err
	}
	s, err := c.servers.take(ctx, c.words)
	if err != nil {
		return tuner.Answer{}, err
	}
	defer c.servers.put(s)

	var answer tuner.Answer
	var failed error
	free, isFirst := make(chan struct{}), s.free == nil
	s.free = free
	go func() {
		defer close(free)
		defer time.AfterFunc(c.timeout, func() { s.stop(c.timeOut()) }).Stop()
		began := time.Now()
		answer, failed = s.exchange(line)
		if isFirst && failed == nil {
			c.servers.startTime.CompareAndSwap(0, int64(time.Since(began)))
		}
	}()
	select {
	case <-free:
		return answer, failed
	case <-ctx.Done():
		go c.servers.abandon(s, free)
		return tuner.Answer{}, ctx.Err()
	}
}

// servers holds those that no caller is using. There are never more than there were calls at once.
type servers struct {
	mu     sync.Mutex
	unused []*server
	// startTime is the Duration up to the first answer of all, or 0.
	startTime atomic.Int64
}

// take returns a server that is ready for a request. It starts one only if there is none to wait for.
func (p *servers) take(ctx context.Context, words []string) (*server, error) {
	for ctx.Err() == nil {
		s := p.pop()
		if s == nil {
			return startServer(words)
		}
		select {
		case <-s.free:
			if !s.failed {
				return s, nil
			}
		case <-ctx.Done():
			p.put(s)
		}
	}
	return nil, ctx.Err()
}

func (p *servers) pop() *server {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.unused) == 0 {
		return nil
	}
	i := max(slices.IndexFunc(p.unused, (*server).isFree), 0)
	s := p.unused[i]
	p.unused = slices.Delete(p.unused, i, i+1)
	return s
}

func (p *servers) put(s *server) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.unused = append(p.unused, s)
}

// abandon stops a server whose unwanted search, which closes free, goes on for too long.
func (p *servers) abandon(s *server, free <-chan struct{}) {
	for began := time.Now(); ; {
		select {
		case <-free:
			return
		case <-time.After(leastPatience):
		}
		if start := time.Duration(p.startTime.Load()); start > 0 && time.Since(began) > patienceFactor*start {
			s.stop(context.Canceled)
			return
		}
	}
}

func (p *servers) close() {
	var closing sync.WaitGroup
	for s := p.pop(); s != nil; s = p.pop() {
		closing.Add(1)
		go func() {
			defer closing.Done()
			s.close()
		}()
	}
	closing.Wait()
}

// server is one process that answers requests.
type server struct {
	child          *exec.Cmd
	input          *os.File
	stdout, stderr *stream
	// stop kills the process, for a cause.
	stop context.CancelCauseFunc
	// ended is closed once the process is gone, and end says why.
	ended chan struct{}
	end   error

	// asked is true from a request until its line has come.
	asked atomic.Bool
	lines chan string
	// free is closed when the last exchange is over, and failed is then true if that gave an error.
	free   chan struct{}
	failed bool
}

func startServer(words []string) (*server, error) {
	requests, input, err := os.Pipe()
	if err != nil {
		return nil, fmt.Errorf("starting the runner: %w", err)
	}
	running, stop := context.WithCancelCause(context.Background())
	s := &server{
		child: exec.CommandContext(running, words[0], words[1:]...),
		input: input, stop: stop, ended: make(chan struct{}), lines: make(chan string, 1),
	}
	s.asked.Store(true) // the first request is on its way
	s.stdout, s.stderr = newStreams(stop)
	s.child.Stdin, s.child.Stdout, s.child.Stderr = requests, s, s.stderr
	go func() {
		defer close(s.ended)
		err := runContained(s.child)
		if err == nil {
			err = errors.New("it exited without an answer; with --runner-mode serve, " +
				"it must answer each line of its input until that ends")
		}
		stop(explainStart(s.child.Path, err))
		s.end = context.Cause(running)
		_, _ = requests.Close(), input.Close() // which ends a write that nobody reads
	}()
	return s, nil
}

// Write takes the process's standard output. Anything beyond the one line that is due
// stops it, since that could be taken for the answer to the next request.
func (s *server) Write(p []byte) (int, error) {
	if _, err := s.stdout.Write(p); err != nil {
		return 0, err
	}
	_, rest, isWhole := bytes.Cut(p, []byte("\n"))
	if !s.asked.Load() || len(rest) > 0 {
		err := errors.New("it printed more than one line for a request; it must send all else to standard error")
		s.stop(err)
		return 0, err
	}
	if isWhole {
		s.asked.Store(false)
		s.lines <- s.stdout.text()
	}
	return len(p), nil
}

// exchange sends a request and reads its answer. After an error, the process is gone.
func (s *server) exchange(request string) (answer tuner.Answer, err error) {
	s.asked.Store(true)
	_, _ = s.input.WriteString(request + "\n") // it fails only if the process has ended
	select {
	case line := <-s.lines:
		answer, err = parseAnswer(strings.TrimSpace(line))
	case <-s.ended:
		err = s.end
		if len(s.lines) > 0 { // its last words
			answer, err = parseAnswer(strings.TrimSpace(<-s.lines))
		}
	}
	if err != nil {
		s.stop(err)
		<-s.ended
		s.failed = true
		asked := fmt.Sprintf("%q\n  request: %.1000s", s.child.Args, sheet.OneLine(request))
		return answer, failure(err, asked, s.stdout, s.stderr)
	}
	s.stdout.reset()
	s.stderr.reset()
	return answer, nil
}

func (s *server) isFree() bool {
	select {
	case <-s.free:
		return true
	default:
		return false
	}
}

// close ends the process's input, and kills it if it is still searching or does not exit.
func (s *server) close() {
	_ = s.input.Close() // it may be closed already
	if !s.isFree() {
		s.stop(context.Canceled)
	}
	defer time.AfterFunc(exitPatience, func() { s.stop(context.Canceled) }).Stop()
	<-s.ended
}
