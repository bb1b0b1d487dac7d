package cache

import (
	"crypto/sha256"

	"ocheck/frontend/syntax"
)

// leastStored is the size of text below which parsing costs less than opening a file.
const leastStored = 1 << 10

// Parse is [syntax.Parse] with the cache behind it. After an edit, all the units
// that the edited one uses are lowered again, but they need not be parsed again.
func (c *Cache[R]) Parse(text syntax.Text, mode syntax.Mode) (*syntax.Tree, error) {
	if len(text.Bytes) < leastStored {
		return syntax.Parse(text, mode)
	}
	sum := sha256.New()
	sum.Write(c.build[:])
	sum.Write([]byte{byte(mode)})
	sum.Write(text.Bytes)
	k := key(sum.Sum(nil))
	if data, ok := c.store.read(k); ok {
		return syntax.Restore(text, data), nil
	}
	tree, err := syntax.Parse(text, mode)
	if err != nil {
		return nil, err
	}
	if data := tree.Encode(); data != nil && c.prepare() == nil {
		c.store.write(k, data)
	}
	return tree, nil
}
