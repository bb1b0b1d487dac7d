package project

import (
	"errors"
	"io/fs"
)

// maxDuneBytes is far above the largest generated dune files.
const maxDuneBytes = 64 << 20

// read returns the bytes of a source file, or an error that names it and the cause.
func (p *Project) read(path string) ([]byte, error) {
	data, err := p.files.ReadFile(p.abs(path), p.maxBytes)
	if err == nil {
		return data, nil
	}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return nil, &fs.PathError{Op: "read", Path: path, Err: err}
}
