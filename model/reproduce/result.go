package reproduce

import (
	"encoding/json"
	"math"
	"slices"
	"strconv"
)

// A Result is published figures beside simulated ones.
type Result struct {
	Version int     `json:"version"`
	Kind    string  `json:"kind"` // "reproduce"
	Program string  `json:"program"`
	Papers  []Paper `json:"papers"`
	Trace   string  `json:"trace,omitempty"`

	Rows []Row `json:"rows"`
	// Fitted holds the figures that a scenario was tuned to give. They show that
	// it is fit for use, and are no evidence of anything else.
	Fitted   []Row    `json:"fitted"`
	Skipped  []string `json:"skipped"` // the IDs of the rows that need a trace, if none was given
	Warnings []string `json:"warnings"`
}

// A Paper is a source of claims.
type Paper struct {
	Name  string `json:"name"`
	Title string `json:"title"`
}

// A Row is one claim, and what came of it.
type Row struct {
	ID        string   `json:"id"` // paper/claim, and /number in a claim of several rows
	Paper     string   `json:"paper"`
	Where     string   `json:"where,omitempty"` // in the paper
	Claim     string   `json:"claim"`
	Evidence  string   `json:"evidence"` // exact, stand-in or real-trace
	Published Figure   `json:"published"`
	Simulated Figure   `json:"simulated"`
	CI95      *float64 `json:"ci95"` // half the width of the interval; in a comparison, the widest; nil if there is none
	Unit      string   `json:"unit,omitempty"`
	Tolerance string   `json:"tolerance"`
	Verdict   Verdict  `json:"verdict"`
	Basis     Basis    `json:"basis,omitempty"` // "" if the file of claims does not say
	Control   *Control `json:"control,omitempty"`
	// Repeats is the ID of the row that counts this published figure. This one
	// is then a second look at it, and its verdict is never the better of the two.
	Repeats  string   `json:"repeats,omitempty"`
	Note     string   `json:"note,omitempty"` // why it differs, where that is known
	Commands []string `json:"commands"`       // repeat its runs
}

// A Basis is what a figure rests on. Only the first shows that the simulator is right.
type Basis string

// The bases.
const (
	BasisSimulated Basis = "simulated" // it comes out of a run, and no input states it
	BasisRule      Basis = "rule"      // a formula or a procedure that the code follows, or an input read back
	BasisFitted    Basis = "fitted"    // it was aimed at
)

// A Control is a row's runs with the mechanism under test taken away. Unless it differs, the row shows nothing.
type Control struct {
	Change    string   `json:"change"`
	Simulated Figure   `json:"simulated"`
	Verdict   Verdict  `json:"verdict"` // Agrees or Differs, by the row's own test
	Commands  []string `json:"commands"`
}

// A Verdict is how a simulated figure stands to the published one.
type Verdict string

// The verdicts.
const (
	Agrees          Verdict = "agrees"
	Differs         Verdict = "differs"
	KnownDifference Verdict = "known-difference"
	Fitted          Verdict = "fitted" // in place of Agrees, in Result.Fitted
)

// Differs reports whether any row, fitted or not, differs with no explanation, or has a control that agrees.
func (r *Result) Differs() bool {
	return slices.ContainsFunc(slices.Concat(r.Rows, r.Fitted), func(row Row) bool {
		return row.Verdict == Differs || row.Control != nil && row.Control.Verdict != Differs
	})
}

// A Figure is a number, or else text such as "0.2 < 0.3" or "10 to 50". So it is in JSON too.
type Figure struct {
	Value float64
	Text  string // "" in a number
}

// String gives a number to four significant digits.
func (f Figure) String() string {
	if f.Text != "" {
		return f.Text
	}
	if math.Abs(f.Value) < 1e-12 { // all that rounding leaves of the difference between equal results
		return "0"
	}
	return rounded(f.Value, 4)
}

// rounded keeps some significant digits, and all that stand before the point.
func rounded(x float64, digits int) string {
	if size := math.Abs(x); size >= 1 {
		digits = max(digits, int(math.Log10(size))+1)
	}
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64) // it reads what it wrote
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// MarshalJSON writes a number or a string.
func (f Figure) MarshalJSON() ([]byte, error) {
	if f.Text != "" {
		return json.Marshal(f.Text)
	}
	return json.Marshal(f.Value)
}

// UnmarshalJSON reads a number or a string.
func (f *Figure) UnmarshalJSON(data []byte) error {
	*f = Figure{}
	if len(data) > 0 && data[0] == '"' {
		return json.Unmarshal(data, &f.Text)
	}
	return json.Unmarshal(data, &f.Value)
}
