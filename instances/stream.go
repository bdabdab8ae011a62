package instances

import (
	"crypto/sha256"
	"math/bits"
	"math/rand/v2"
)

// stream is a source of random numbers that is the same on every machine and Go
// version: ChaCha8's output is specified, while rand.Rand's methods are not.
type stream struct{ source *rand.ChaCha8 }

func newStream(label string) stream { return stream{rand.NewChaCha8(sha256.Sum256([]byte(label)))} }

// below returns a number in [0, n). Its bias is under n / 2⁶⁴.
func (s stream) below(n int) int {
	scaled, _ := bits.Mul64(s.source.Uint64(), uint64(n))
	return int(scaled)
}

func (s stream) permutation(n int) []int {
	p := make([]int, n)
	for i := range p {
		j := s.below(i + 1)
		p[i], p[j] = p[j], i
	}
	return p
}
