package lsp

import (
	"crypto/sha256"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"ocheck/lint"
)

// pathOf returns the [lint.RealPath] of a file: URI.
func pathOf(uri string) (path string, ok bool) {
	rest, ok := strings.CutPrefix(uri, "file:")
	if !ok {
		return "", false
	}
	if authority, ok := strings.CutPrefix(rest, "//"); ok {
		_, rest, _ = strings.Cut(authority, "/")
		rest = "/" + rest
	}
	if unescaped, err := url.PathUnescape(rest); err == nil {
		rest = unescaped
	}
	if path = filepath.FromSlash(rest); filepath.VolumeName(strings.TrimLeft(path, `\`)) != "" {
		path = strings.TrimLeft(path, `\`) // file:///C:/a.ml
	}
	return lint.RealPath(path), filepath.IsAbs(path)
}

func uriOf(path string) string {
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
}

// scratchPath gives a buffer that has no file a path in a folder of its own, which is never made.
func scratchPath(uri string) string {
	return lint.RealPath(filepath.Join(os.TempDir(), fmt.Sprintf("ocheck-%.8x", sha256.Sum256([]byte(uri))), "untitled.ml"))
}
