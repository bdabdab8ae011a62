package graph

import "math"

// Stored searches need the same estimates on every processor. So this file rounds each product before it
// is added, which forbids fusing the two, and sums its own series: math.Sin and math.Asin differ in their last bit.

// vector is a place on the unit sphere, or the difference of two.
type vector struct{ x, y, z float64 }

func (v vector) plus(w vector) vector  { return vector{v.x + w.x, v.y + w.y, v.z + w.z} }
func (v vector) minus(w vector) vector { return vector{v.x - w.x, v.y - w.y, v.z - w.z} }
func (v vector) length() float64       { return math.Sqrt(v.dot(v)) }

func (v vector) times(f float64) vector {
	return vector{float64(v.x * f), float64(v.y * f), float64(v.z * f)}
}

func (v vector) dot(w vector) float64 {
	return float64(v.x*w.x) + float64(v.y*w.y) + float64(v.z*w.z)
}

// onSphere returns the place at a longitude and a latitude, in degrees.
func onSphere(longitude, latitude float64) vector {
	sinLongitude, cosLongitude := sinCos(longitude)
	sinLatitude, cosLatitude := sinCos(latitude)
	return vector{cosLongitude, sinLongitude, 0}.times(cosLatitude).plus(vector{z: sinLatitude})
}

// angle returns the length of the great circle's arc between two places, in radians.
func (v vector) angle(w vector) float64 {
	// The angle is parts × asin(sin). It is halved until a short series is exact, which it is at once up to 400 km.
	const small = 1.0 / 32
	sin, parts := v.minus(w).length()/2, 2.0
	if sin > small {
		for cos := v.plus(w).length() / 2; sin > small; parts *= 2 {
			cos = math.Sqrt((1 + cos) / 2)
			sin /= 2 * cos
		}
	}
	return float64(parts * sin * polynomial(sin*sin, 35.0/1152, 5.0/112, 3.0/40, 1.0/6, 1))
}

// towards returns the place at an angle from v, on the great circle to w.
func (v vector) towards(w vector, angle float64) vector {
	chord := w.minus(v)
	tangent := chord.minus(v.times(chord.dot(v)))
	if tangent.length() == 0 {
		return v
	}
	sin, cos := sinCos(float64(angle * (180 / math.Pi)))
	place := v.times(cos).plus(tangent.times(sin / tangent.length()))
	return place.times(1 / place.length())
}

// sinCos is exact at multiples of 90 degrees, so that a pole is one place, and so are both sides of the date line.
func sinCos(degrees float64) (sin, cos float64) {
	quarters := math.RoundToEven(degrees / 90)
	x := (degrees - float64(90*quarters)) * (math.Pi / 180)
	sin = float64(x * polynomial(x*x,
		-1.0/1307674368000, 1.0/6227020800, -1.0/39916800, 1.0/362880, -1.0/5040, 1.0/120, -1.0/6, 1))
	cos = math.Sqrt(1 - float64(sin*sin))
	switch int(quarters) & 3 {
	case 1:
		return cos, -sin
	case 2:
		return -sin, -cos
	case 3:
		return -cos, sin
	}
	return sin, cos
}

// polynomial takes the coefficient of the highest power first.
func polynomial(x float64, coefficients ...float64) float64 {
	sum := coefficients[0]
	for _, c := range coefficients[1:] {
		sum = float64(sum*x) + c
	}
	return sum
}
