// Package nameless makes temporary files that go with the process, however that ends.
package nameless

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
)

// File returns an empty one, whose room is freed when it is closed.
func File() (*os.File, error) {
	name, flags := filepath.Join(os.TempDir(), fmt.Sprintf("dasdsim-%016x", rand.Uint64())), os.O_RDWR|os.O_CREATE|os.O_EXCL
	if runtime.GOOS == "windows" {
		const deleteOnClose = 0x04000000
		return os.OpenFile(name, flags|deleteOnClose, 0o600)
	}
	f, err := os.OpenFile(name, flags, 0o600)
	if err != nil {
		return nil, err
	}
	return f, os.Remove(name)
}
