package solver

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Decimal is a number with four decimals, counted in ten-thousandths. W and λ
// are Decimals, so a printed value is exactly the one that was searched with.
// As with time.Duration, a bare constant counts steps: write 2*One or Round(1.5).
type Decimal int64

const (
	// One is the Decimal 1.
	One Decimal = 10_000
	// MaxW is the largest W. It keeps every priority within 64 bits.
	MaxW = 1000 * One
)

// Round returns the Decimal nearest to x.
func Round(x float64) Decimal { return Decimal(math.Round(x * float64(One))) }

// ParseDecimal reads a finite number that has at most four decimals.
func ParseDecimal(text string) (Decimal, error) {
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) || strings.ContainsAny(text, "xX_") {
		return 0, fmt.Errorf("%q is not a finite number; write one like 1.5", text)
	}
	if math.Abs(x) > 1e9 {
		return 0, fmt.Errorf("%s is too large; W and λ are at most %s", text, MaxW)
	}
	d := Round(x)
	if d.Float() != x {
		return 0, fmt.Errorf("%s has more than four decimals; round it to %s", text, d)
	}
	return d, nil
}

// Float returns the float64 nearest to d.
func (d Decimal) Float() float64 { return float64(d) / float64(One) }

// String returns the shortest form of d, such as "1.5".
func (d Decimal) String() string { return strconv.FormatFloat(d.Float(), 'f', -1, 64) }

// Padded returns d with all four decimals, such as "1.5000".
func (d Decimal) Padded() string { return strconv.FormatFloat(d.Float(), 'f', 4, 64) }

// Inverse returns 1/d, rounded to the nearest. d must be positive.
func (d Decimal) Inverse() Decimal { return (2*One*One + d) / (2 * d) }

// InverseSquare returns 1/d², rounded to the nearest. d must be in (0, MaxW].
func (d Decimal) InverseSquare() Decimal { return (2*One*One*One + d*d) / (2 * d * d) }
