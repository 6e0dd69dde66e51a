package data

// Kind is what a file holds, going by its extension. It is "" if that says nothing.
type Kind string

// The kinds. A device is anything that is neither a file nor a folder.
const (
	KindImage      Kind = "picture"
	KindSound      Kind = "sound"
	KindTable      Kind = "table"
	KindArray      Kind = "array"
	KindExperiment Kind = "experiment"
	KindFolder     Kind = "folder"
	KindDevice     Kind = "device"
)

// Entry is a name in the file system, and what is there.
type Entry struct {
	Name   string
	Kind   Kind
	Exists bool
	Size   int64
}
