package mem

import (
	"io/fs"
	"os"
	"path"
	"strconv"
	"strings"

	"github.com/pbnjay/memory"
)

// Available returns the memory that the process may use: that of the machine,
// or the limit of a container or batch job if it is less.
func Available() int64 {
	total := int64(memory.TotalMemory())
	if total <= 0 {
		total = 4 << 30
	}
	return cgroupLimit(os.DirFS("/"), total)
}

// cgroupLimit lowers limit to that of the process's control groups and their
// parents, of either version.
func cgroupLimit(root fs.FS, limit int64) int64 {
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // other systems have none
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 || fields[1] != "" && fields[1] != "memory" {
			continue
		}
		name := "memory.max"
		if fields[1] == "memory" {
			name = "memory.limit_in_bytes"
		}
		for dir, above := "", path.Clean("/"+fields[2]); dir != above; {
			dir, above = above, path.Dir(above)
			text, _ := fs.ReadFile(root, path.Join("sys/fs/cgroup", fields[1], dir, name))
			if n, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil && n > 0 {
				limit = min(limit, n)
			}
		}
	}
	return limit
}
