package witness

import (
	"math"

	"ocheck/analyses/concrete"
)

// Limits on a witness that needs luck.
const (
	maxOutcomes = 2048      // of its random draws
	maxRepeats  = 1_000_000 // of its call
	// maxMiss is the chance that may remain that none of the repeats fails.
	maxMiss = 1e-15
)

// repeats runs c with every sequence of random draws, and returns how often it has to be
// repeated to be sure of the goal. That is zero if the sequences are too many, or if one
// of them does anything but reach the goal or return and leave no trace.
func (s *search) repeats(c candidate, mode concrete.Mode) int {
	if c.in.Sets(concrete.Setting{Kind: concrete.Stdin}) {
		return 0
	}
	var miss float64
	draws := []int64{}
	for range maxOutcomes {
		t := s.newTrial(c, mode, setup{draws: draws})
		chance, reached := 1.0, s.finish(t)
		bounds := t.Bounds()
		for _, bound := range bounds {
			chance /= float64(bound)
		}
		if chance*maxOutcomes*maxOutcomes < 1 || !reached && (t.ending != concrete.Returned || t.LeftTrace()) {
			return 0
		}
		if !reached {
			miss += chance
		}
		if draws = nextDraws(draws, bounds); draws == nil {
			return repeatsFor(miss)
		}
	}
	return 0
}

// nextDraws counts up by one, as an odometer does. Missing draws are 0. It returns nil after the last.
func nextDraws(draws, bounds []int64) []int64 {
	next := make([]int64, len(bounds))
	copy(next, draws)
	for i := len(next) - 1; i >= 0; i-- {
		if next[i]++; next[i] < bounds[i] {
			return next[:i+1]
		}
	}
	return nil
}

// repeatsFor is the least power of ten that makes up for this chance of missing, or zero.
func repeatsFor(miss float64) int {
	for n := 1; n <= maxRepeats; n *= 10 {
		if math.Pow(miss, float64(n)) < maxMiss {
			return n
		}
	}
	return 0
}
