package cache

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const (
	// An entry's time is that of its last use, give or take touchAfter.
	touchAfter = time.Hour
	trimEvery  = 24 * time.Hour
	keepFor    = 7 * 24 * time.Hour
	maxBytes   = 256 << 20

	entriesFolder = "entries"
	trimStamp     = "trimmed"
)

// key names an entry by all that went into it.
type key [sha256.Size]byte

// store is a folder of values. An entry opens with a sum of its key and
// its value, and one that does not add up is not there. No failure is reported:
// the worst that one does is make a later run repeat some work.
type store struct{ dir string }

func (s store) path(k key) string {
	return filepath.Join(s.dir, entriesFolder, hex.EncodeToString(k[:]))
}

func seal(k key, value []byte) []byte {
	sum := sha256.New()
	sum.Write(k[:])
	sum.Write(value)
	return sum.Sum(nil)
}

func (s store) read(k key) ([]byte, bool) {
	path := s.path(k)
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return nil, false
	}
	data, err := os.ReadFile(path)
	if err != nil || len(data) < sha256.Size || !bytes.Equal(data[:sha256.Size], seal(k, data[sha256.Size:])) {
		return nil, false
	}
	if now := time.Now(); now.Sub(info.ModTime()) > touchAfter {
		_ = os.Chtimes(path, now, now)
	}
	return data[sha256.Size:], true
}

// write renames a finished file into place, so that other processes see all of
// it or none. It does not wait for the disk: the sum tells a torn entry.
func (s store) write(k key, value []byte) {
	file, err := os.CreateTemp(filepath.Join(s.dir, entriesFolder), "partial-")
	if err != nil {
		return
	}
	_, err = file.Write(append(seal(k, value), value...))
	if file.Close() != nil || err != nil || os.Rename(file.Name(), s.path(k)) != nil {
		_ = os.Remove(file.Name())
	}
}

// get reads an entry that is JSON.
func get[T any](s store, k key) (value T, ok bool) {
	data, ok := s.read(k)
	ok = ok && json.Unmarshal(data, &value) == nil
	return value, ok
}

func put[T any](s store, k key, value T) {
	// Bytes that are not UTF-8, in a path say, would come back as something else.
	if data, err := json.Marshal(value); err == nil && !bytes.Contains(data, []byte(`\ufffd`)) {
		s.write(k, data)
	}
}

func (s store) prepare() error { return os.MkdirAll(filepath.Join(s.dir, entriesFolder), 0o700) }

// trim, once a day, removes the entries that were not used lately, and then the
// oldest until at most limit bytes are left.
func (s store) trim(now time.Time, limit int64) {
	stamp := filepath.Join(s.dir, trimStamp)
	if info, err := os.Stat(stamp); err == nil && now.Sub(info.ModTime()).Abs() < trimEvery {
		return
	}
	if os.WriteFile(stamp, []byte(now.Format(time.RFC3339)+"\n"), 0o600) != nil {
		return
	}
	entries, _ := os.ReadDir(filepath.Join(s.dir, entriesFolder))
	var infos []os.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && isOurs(entry.Name()) {
			infos = append(infos, info)
		}
	}
	slices.SortFunc(infos, func(a, b os.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	for _, info := range infos {
		limit -= info.Size()
		if limit < 0 || now.Sub(info.ModTime()) > keepFor {
			_ = os.Remove(filepath.Join(s.dir, entriesFolder, info.Name()))
		}
	}
}

// isOurs keeps trim from other files, should the cache be pointed at a folder that has some.
func isOurs(name string) bool {
	k, err := hex.DecodeString(name)
	return err == nil && len(k) == sha256.Size || strings.HasPrefix(name, "partial-")
}
