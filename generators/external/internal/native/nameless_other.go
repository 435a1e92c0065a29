//go:build unix && !linux

package native

import "os"

// nameless returns a file that lasts only while it is open or mapped.
func nameless() (*os.File, error) {
	file, err := os.CreateTemp("", "crush-")
	if err == nil {
		_ = os.Remove(file.Name()) // it serves all the same
	}
	return file, err
}
