package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"time"
)

// A job is one contender's work on one document.
type job struct {
	name string
	run  func() error
}

// A contender does its work a number of times and says how long that took.
type contender struct {
	name string
	time func(runs int) (time.Duration, error)
}

func timed(jobs ...job) (contenders []contender) {
	for _, j := range jobs {
		contenders = append(contenders, contender{j.name, j.time})
	}
	return contenders
}

func (j job) time(runs int) (time.Duration, error) {
	runtime.GC() // No job pays for another's garbage.
	start := time.Now()
	for range runs {
		if err := j.run(); err != nil {
			return 0, err
		}
	}
	return time.Since(start), nil
}

// A result holds the contenders' median seconds a run on one document.
type result struct {
	name    string
	size    int
	seconds map[string]float64
}

// speed returns megabytes of the document a second, or NaN for a contender that did not run.
func (r result) speed(name string) float64 {
	seconds, ok := r.seconds[name]
	if !ok {
		return math.NaN()
	}
	return float64(r.size) / 1e6 / seconds
}

// ratio returns how many times faster one contender is than another.
func (r result) ratio(name, base string) float64 { return r.speed(name) / r.speed(base) }

// A schedule says how long each contender runs, and in how many turns.
type schedule struct {
	total  time.Duration
	rounds int
	// only, if set, names the one contender that runs.
	only string
}

// measure lets the contenders take turns, so that a change in the machine's
// speed falls on all of them alike.
func (s schedule) measure(name string, size int, contenders []contender) (result, error) {
	if s.only != "" {
		contenders = slices.DeleteFunc(slices.Clone(contenders), func(c contender) bool { return c.name != s.only })
	}
	turn := s.total / time.Duration(s.rounds)
	runs := make([]int, len(contenders))
	samples := make([][]float64, len(contenders))
	order := rand.New(rand.NewPCG(1, 2))
	// The first two rounds only warm up and find how many runs fill a turn.
	for round := -2; round < s.rounds; round++ {
		// Whoever follows a heavy allocator finds the heap in a worse state, so the order varies.
		for _, i := range order.Perm(len(contenders)) {
			c := contenders[i]
			n := max(runs[i], 1)
			took, err := c.time(n)
			if err != nil {
				return result{}, fmt.Errorf("%s with %s: %w", name, c.name, err)
			}
			each := max(took, 1).Seconds() / float64(n)
			if round < 0 {
				runs[i] = min(int(turn.Seconds()/each), 1000*n)
			} else {
				samples[i] = append(samples[i], each)
			}
		}
	}
	r := result{name, size, map[string]float64{}}
	for i, c := range contenders {
		r.seconds[c.name] = median(samples[i])
	}
	return r, nil
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// meanRatio returns the geometric mean of a ratio over the results that have
// it, and the result in which it is lowest. The mean of none is NaN.
func meanRatio(results []result, name, base string) (mean float64, lowest result) {
	sum, n := 0.0, 0.0
	for _, r := range results {
		ratio := r.ratio(name, base)
		if math.IsNaN(ratio) {
			continue
		}
		if n == 0 || ratio < lowest.ratio(name, base) {
			lowest = r
		}
		sum, n = sum+math.Log(ratio), n+1
	}
	return math.Exp(sum / n), lowest
}
