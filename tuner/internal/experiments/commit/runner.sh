#!/bin/sh
# Stands in for an outside solver. Its cost is the instance, a number, times a valley
# in λ with ripples that depend on the seed. It stops at the bound, if it is given one.
seed=$3 size=$4 bound=0
[ "$5" = --weight ] || { bound=$5; shift; }
exec awk -v seed="$seed" -v size="$size" -v bound="$bound" -v lambda="$8" 'BEGIN {
	cost = int(size * (1 + 8 * (lambda - 0.4) ^ 2) * (1 + sin(seed % 97 + 40 * lambda) / 5))
	print (bound > 0 && cost > bound ? bound : cost)
}'
