package main

import (
	"bytes"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"text/tabwriter"
	"time"
)

type bench struct {
	ocheck     string
	runs, jobs int
	scratch    string
	out        io.Writer
}

// sample is what one process, or several in a row, cost.
type sample struct {
	wall, cpu time.Duration
	peak      int64 // bytes of resident memory
	// report is what was written to stdout, without the time that ends it.
	report string
}

func (s *sample) add(next sample) {
	s.wall += next.wall
	s.cpu += next.cpu
	s.peak = max(s.peak, next.peak)
}

const sampleHeadings = "wall\tcpu\tpeak memory\t"

func (s sample) cells() string {
	return fmt.Sprintf("%.3f s\t%.3f s\t%d MB\t", s.wall.Seconds(), s.cpu.Seconds(), s.peak/1e6)
}

func ratio[T ~int64](a, b T) string {
	if b == 0 {
		return "-"
	}
	return fmt.Sprintf("%.2fx", float64(a)/float64(b))
}

func (b *bench) table() *tabwriter.Writer { return tabwriter.NewWriter(b.out, 0, 0, 2, ' ', 0) }

// fastest runs a command b.runs times. Status 1 is no failure: it is how ocheck tells of findings.
func (b *bench) fastest(dir, name string, args ...string) (sample, error) {
	return b.fastestOf(func() (sample, error) { return b.once(dir, name, args...) })
}

func (b *bench) fastestOf(run func() (sample, error)) (sample, error) {
	var best sample
	for i := range b.runs {
		s, err := run()
		if err != nil {
			return sample{}, err
		}
		if i == 0 || s.wall < best.wall {
			best = s
		}
	}
	return best, nil
}

var elapsed = regexp.MustCompile(` \([\d.]+ s\)\n$`)

func (b *bench) once(dir, name string, args ...string) (sample, error) {
	var stdout, stderr bytes.Buffer
	cmd := exec.Command(name, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
	cmd.Env = append(cmd.Environ(), "OCHECK_CACHE="+filepath.Join(b.scratch, "cache"))
	// Otherwise the collector would use the cores that --jobs leaves out.
	if i := slices.Index(args, "--jobs"); i >= 0 {
		cmd.Env = append(cmd.Env, "GOMAXPROCS="+args[i+1])
	}
	start := time.Now()
	err := cmd.Run()
	wall, state := time.Since(start), cmd.ProcessState
	if err != nil && state.ExitCode() != 1 {
		return sample{}, fmt.Errorf("%s: %w\n%s", filepath.Base(name), err, bytes.TrimSpace(stderr.Bytes()))
	}
	return sample{wall, state.UserTime() + state.SystemTime(), peakMemory(state), elapsed.ReplaceAllString(stdout.String(), "")}, nil
}

// cold measures ocheck without its cache.
func (b *bench) cold(dir string, jobs int, path string) (sample, error) {
	return b.fastest(dir, b.ocheck, "--no-cache", "--jobs", strconv.Itoa(jobs), "--", path)
}
