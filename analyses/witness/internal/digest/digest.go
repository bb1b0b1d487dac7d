// Package digest hashes inputs and paths, the same way on every run.
package digest

import "math/bits"

// Mix adds n to a hash.
func Mix(hash, n uint64) uint64 {
	hi, lo := bits.Mul64(hash^0xA0761D6478BD642F, n^0xE7037ED1A0B428DB)
	return hi ^ lo
}

// Text is the hash of s.
func Text(s string) uint64 {
	var hash uint64
	for i := range len(s) {
		hash = hash*131 + uint64(s[i])
	}
	return hash
}
