package stats

import "github.com/dasdsim/dasdsim/internal/units"

// AddEleven adds the parts of one response time to their sums. That is done several
// times for each request, and the compiler does not unroll a loop, which takes three times as long.
func AddEleven(sums, parts *[11]units.Time) {
	sums[0] += parts[0]
	sums[1] += parts[1]
	sums[2] += parts[2]
	sums[3] += parts[3]
	sums[4] += parts[4]
	sums[5] += parts[5]
	sums[6] += parts[6]
	sums[7] += parts[7]
	sums[8] += parts[8]
	sums[9] += parts[9]
	sums[10] += parts[10]
}
