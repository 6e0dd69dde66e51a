package machine

import (
	"io/fs"
	"math"
	"os"
	"path"
	"runtime"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

const (
	// threadSpace is the address space that a thread may reserve, for its stack and
	// for the C library's allocator. The heap, too, grows in steps of about this size.
	threadSpace = 72 << 20
	// spareThreads is how many such reservations to allow for beyond one for each processor.
	spareThreads = 4
)

// available is the least that the machine, the process's control groups and its
// resource limits leave it.
func available() int64 {
	root := os.DirFS("/")
	least := min(physical(root), inGroups(root))
	for resource, used := range map[int]string{unix.RLIMIT_AS: "VmSize:", unix.RLIMIT_DATA: "VmData:"} {
		var limit unix.Rlimit
		if unix.Getrlimit(resource, &limit) == nil && limit.Cur < math.MaxInt64 {
			kilobytes, _ := field(root, "proc/self/status", used)
			room := int64(limit.Cur) - 1024*kilobytes
			reserved := threadSpace * int64(runtime.GOMAXPROCS(0)+spareThreads)
			least = min(least, max(1, room/2, room-reserved))
		}
	}
	return least
}

func physical(root fs.FS) int64 {
	free, known := field(root, "proc/meminfo", "MemAvailable:")
	if !known {
		return math.MaxInt64 / 2
	}
	swap, _ := field(root, "proc/meminfo", "SwapFree:")
	return 1024 * (free + swap)
}

// hierarchy names the files in which one version of control groups accounts for memory.
type hierarchy struct {
	mount, limitFile, usageFile string
	// statPrefix starts the labels in memory.stat that count the groups below too.
	statPrefix string
}

var (
	groupsV1 = hierarchy{"sys/fs/cgroup/memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_"}
	groupsV2 = hierarchy{"sys/fs/cgroup", "memory.max", "memory.current", ""}
)

// inGroups returns the least room in the process's control groups and those above them.
func inGroups(root fs.FS) int64 {
	least := int64(math.MaxInt64)
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		_, line, _ = strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(line, ":")
		// Version 2 has one hierarchy, with no name; version 1 has one for memory.
		switch {
		case controllers == "":
			least = min(least, groupsV2.room(root, group))
		case strings.Contains(controllers, "memory"):
			least = min(least, groupsV1.room(root, group))
		}
	}
	return least
}

// room returns the least room in a group and those above it. Cached files count as free,
// since the kernel drops them before it kills.
func (h hierarchy) room(root fs.FS, group string) int64 {
	least := int64(math.MaxInt64)
	for folder := path.Join(h.mount, group); strings.HasPrefix(folder, h.mount); folder = path.Dir(folder) {
		limit, limited := field(root, path.Join(folder, h.limitFile), "")
		if !limited {
			continue
		}
		usage, _ := field(root, path.Join(folder, h.usageFile), "")
		active, _ := field(root, path.Join(folder, "memory.stat"), h.statPrefix+"active_file ")
		inactive, _ := field(root, path.Join(folder, "memory.stat"), h.statPrefix+"inactive_file ")
		used := max(0, usage-active-inactive)
		least = min(least, max(1, limit-used))
	}
	return least
}

// field returns the number on the first line of a file that starts with label.
func field(root fs.FS, name, label string) (value int64, found bool) {
	content, _ := fs.ReadFile(root, name)
	for line := range strings.Lines(string(content)) {
		if rest, is := strings.CutPrefix(line, label); is {
			number, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
			value, err := strconv.ParseInt(number, 10, 64)
			return value, err == nil
		}
	}
	return 0, false
}
