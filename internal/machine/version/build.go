package version

import (
	"crypto/rand"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"

	"github.com/cespare/xxhash/v2"
)

// Build tells the running code from any other. It is the version, with a checksum of
// the program where that version does not name one state of the source.
func Build() string { return build() }

var build = sync.OnceValue(func() string {
	if String() != unstamped && !strings.HasSuffix(String(), "+dirty") {
		return String()
	}
	sum, err := programSum()
	if err != nil {
		return String() + " " + rand.Text()
	}
	return fmt.Sprintf("%s %016x", String(), sum)
})

func programSum() (uint64, error) {
	path, err := os.Executable()
	if err != nil {
		return 0, err
	}
	file, err := os.Open(path)
	if err != nil {
		return 0, err
	}
	defer file.Close()
	sum := xxhash.New()
	_, err = io.Copy(sum, file)
	return sum.Sum64(), err
}
