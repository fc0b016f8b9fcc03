package reproduce

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/dasdsim/dasdsim/configs"
	"github.com/dasdsim/dasdsim/internal/testenv"
	"github.com/dasdsim/dasdsim/model"
	"github.com/dasdsim/dasdsim/model/reproduce/internal/claims"
)

func checkRows(t *testing.T, o Options) *Result {
	t.Helper()
	r, err := Run(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range slices.Concat(r.Rows, r.Fitted) {
		t.Run(row.ID, func(t *testing.T) {
			if row.Verdict == Differs {
				t.Errorf("%s: published %v, simulated %v, tolerance %s. %s", row.Claim, row.Published, row.Simulated, row.Tolerance, row.Note)
			}
			if row.Control != nil && row.Control.Verdict != Differs {
				t.Errorf("%s shows nothing: with %s it is %v, and agrees", row.Claim, row.Control.Change, row.Control.Simulated)
			}
			if row.Basis == "" {
				t.Errorf("%s does not say what it rests on", row.Claim)
			}
			if len(row.Commands) == 0 {
				t.Errorf("%s runs nothing", row.Claim)
			}
		})
	}
	return r
}

func TestPapers(t *testing.T) {
	testenv.Long(t)
	matched := map[string]int{}
	for _, row := range checkRows(t, Options{}).Rows {
		if row.Basis == BasisSimulated && row.Verdict == Agrees && row.Published.Text == "" && row.Repeats == "" {
			matched[row.Paper]++
		}
	}
	// As docs/validation.md and the README say.
	if want := map[string]int{"kwan": 1, "lbl": 2, "smith": 21, "solworth": 29}; !maps.Equal(matched, want) {
		t.Errorf("the published numbers that are matched are %v, want %v", matched, want)
	}
}

func TestPapersOnARealTrace(t *testing.T) {
	testenv.Long(t)
	o := Options{Trace: model.TraceOptions{File: testenv.Shared(t, "traces/cloudphysics.csv")}}
	for _, name := range configs.Claims.Names() {
		paper, err := claims.Load(name)
		if err != nil {
			t.Fatal(err)
		}
		for _, c := range paper.Claims {
			// These replay the trace page by page at three sizes, which takes most of a minute.
			slow := strings.Contains(c.ID, "/middle-sizes") || strings.Contains(c.ID, "/first-block")
			if c.Evidence == claims.RealTrace && (!slow || os.Getenv("CI") == "true") {
				o.Rows = append(o.Rows, c.ID)
			}
		}
	}
	if r := checkRows(t, o); len(r.Skipped) > 0 {
		t.Errorf("skipped %v", r.Skipped)
	}
}

// A run has as many requests as it is told to, so every figure here is known.
const known = `version: 1
name: Known
runs:
  base: {scenario: one-director, set: ["run={requests: 100, warmup: 0}"]}
  short: {like: base, set: [run.requests=10]}
claims:
  near:
    each:
      published: [100,  103,  103,  110,      110,        50 * 2]
      within:    [0,    3%,   2%,   [1%, 10], [1%, 9.99], 0]
    claim: c
    evidence: exact
    figure: base.requests
    published: $published
    within: $within
  range:
    each:
      least: [100,  null, 101,  null, null]
      above: [null, 100,  null, null, 99]
      most:  [100,  null, 200,  null, null]
      below: [null, null, null, 100,  101]
    claim: c
    evidence: exact
    figure: base.requests
    at_least: $least
    above: $above
    at_most: $most
    below: $below
  order:
    each: {n: [101, 99]}
    claim: c
    evidence: stand-in
    figure: 1 < base.requests < base("run.requests=$n").requests
    published: rises
  known:
    each:
      published: [100, 50, 50, 50]
      known: [why, why, {why: why, instead: 100}, {why: why, instead: 90, within: 5}]
    claim: c
    evidence: exact
    figure: base.requests
    published: $published
    within: 1
    known_difference: $known
  void: {claim: c, evidence: exact, figure: base.write_response_ms.mean, above: 0, known_difference: why}
  seeds: {claim: c, evidence: exact, figure: base.seed, seeds: 3, published: 2, within: 0}
  fit: {each: {p: [100, 50]}, claim: c, evidence: stand-in, fitted: true, figure: base.requests, published: $p, within: 1}
  traced: {claim: c, evidence: real-trace, figure: base.requests, above: 0}
  controlled:
    each:
      control:
        - {change: c, set: [run.requests=50]}
        - {change: c, swap: {base: short}}
        - {change: c, set: [run.requests=50], in: [short]}
        - {change: c, set: [run.seed=9]}
    claim: c
    evidence: exact
    figure: base.requests + 0 * short.requests
    published: 100
    within: 0
    control: $control
  lost:
    each: {n: [50, 60]}
    claim: c
    evidence: stand-in
    figure: base.requests
    published: 50
    within: 1
    known_difference: {why: why, shown_by: {change: c, set: [run.requests=$n]}}
  again:
    each: {first: [near/1, near/3, known/2]}
    claim: c
    evidence: exact
    figure: base.requests
    above: 0
    repeats: $first
`

func runKnown(t *testing.T, rows ...string) *Result {
	t.Helper()
	path := filepath.Join(t.TempDir(), "k.yaml")
	if err := os.WriteFile(path, []byte(known), 0o600); err != nil {
		t.Fatal(err)
	}
	r, err := Run(t.Context(), Options{Papers: []string{path}, Rows: rows})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestVerdicts(t *testing.T) {
	for claim, want := range map[string][]Verdict{
		"near":  {Agrees, Agrees, Differs, Agrees, Differs, Agrees},
		"range": {Agrees, Differs, Differs, Differs, Agrees},
		"order": {Agrees, Differs},
		"known": {Agrees, KnownDifference, KnownDifference, Differs},
		"void":  {Differs},
		"fit":   {Fitted, Differs},
		"lost":  {KnownDifference, Differs},
		"again": {Agrees, Differs, KnownDifference},
	} {
		r := runKnown(t, claim)
		var got []Verdict
		for _, row := range slices.Concat(r.Rows, r.Fitted) {
			got = append(got, row.Verdict)
		}
		if !slices.Equal(got, want) || !r.Differs() || (claim == "fit") != (len(r.Rows) == 0) {
			t.Errorf("%s: %v, of which %d are counted; want %v", claim, got, len(r.Rows), want)
		}
	}
	if r := runKnown(t, "known/2", "k/fit/1", "traced"); r.Differs() || !slices.Equal(r.Skipped, []string{"k/traced"}) {
		t.Errorf("a known difference, a good fit and a skipped row gave %+v", r)
	}
}

func TestControls(t *testing.T) {
	for i, want := range []Control{
		{Simulated: Figure{Value: 50}, Verdict: Differs},
		{Simulated: Figure{Value: 10}, Verdict: Differs},
		{Simulated: Figure{Value: 100}, Verdict: Agrees},
		{Simulated: Figure{Value: 100}, Verdict: Agrees},
	} {
		r := runKnown(t, fmt.Sprint("controlled/", i+1))
		row := r.Rows[0]
		if got := row.Control; got.Simulated != want.Simulated || got.Verdict != want.Verdict || row.Basis != BasisSimulated ||
			row.Verdict != Agrees || r.Differs() != (want.Verdict == Agrees) {
			t.Errorf("%s: got %+v with the control %+v, want %+v", row.ID, row, got, want)
		}
	}
}

func TestSeedsGiveTheInterval(t *testing.T) {
	// Seeds 1, 2 and 3 have a deviation of 1, and t is 4.303 with two degrees of freedom.
	row := runKnown(t, "seeds").Rows[0]
	if row.Simulated.Value != 2 || math.Abs(*row.CI95-4.3027/math.Sqrt(3)) > 1e-3 || len(row.Commands) != 3 {
		t.Errorf("got %+v", row)
	}
}

func TestResultSurvivesJSON(t *testing.T) {
	r, back := runKnown(t), new(Result)
	data, err := json.Marshal(r)
	if err == nil {
		err = json.Unmarshal(data, back)
	}
	if diff := cmp.Diff(r, back); err != nil || diff != "" {
		t.Error(err, diff)
	}
}

func TestARunIsMadeOnce(t *testing.T) {
	runs := newRunner(Options{}, 0)
	j := job{Run: claims.Run{Scenario: "one-director", Set: []string{"run.requests=100"}}}
	first, err := runs.result(t.Context(), j)
	if err != nil {
		t.Fatal(err)
	}
	if second, _ := runs.result(t.Context(), j); &first[0] != &second[0] {
		t.Error("the second result is not the first")
	}
}

func TestAFigureIsPrintedWithoutTheResidueOfRounding(t *testing.T) {
	for value, want := range map[float64]string{4.737e-15: "0", -4.737e-15: "0", 1.23456e-6: "0.000001235", 12345.6: "12346"} {
		if got := (Figure{Value: value}).String(); got != want {
			t.Errorf("%g is printed as %s, want %s", value, got, want)
		}
	}
}
