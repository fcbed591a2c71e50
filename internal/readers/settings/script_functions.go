package settings

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// builtin returns the result of one of the PHP functions that settings use for paths and conditions, or nil.
func (f *frame) builtin(call Call) *Node {
	first := call.Arg(0)
	switch {
	case call.Name == "array_merge":
		var array arrayBuilder
		for _, argument := range call.Args {
			array.merge(argument)
		}
		return array.finish(call.At)
	case !first.Is(Scalar):
		return nil
	}
	switch call.Name {
	case "dirname":
		return dirname(call)
	case "realpath":
		// Links stay as they are, so that the path still compares with the project's other paths.
		return call.At.As(Scalar, filepath.Clean(first.Text))
	case "is_file", "is_dir", "file_exists":
		info, err := os.Stat(first.Text)
		found := err == nil && (call.Name == "file_exists" || info.IsDir() == (call.Name == "is_dir"))
		return boolean(call.At, found, filepath.IsAbs(first.Text))
	case "in_array":
		return f.inArray(call)
	case "sprintf":
		return sprintf(call)
	}
	return nil
}

func dirname(call Call) *Node {
	levels := 1
	if given := call.Arg(1); given != nil {
		levels, _ = strconv.Atoi(given.Text)
	}
	if levels < 1 {
		return nil
	}
	path := call.Args[0].Text
	for range min(levels, len(path)) {
		path = strings.TrimRight(filepath.ToSlash(path), "/")
		path, _ = filepath.Split(path)
	}
	return call.At.As(Scalar, filepath.Clean(path))
}

func (f *frame) inArray(call Call) *Node {
	if !call.Arg(1).Is(List) {
		return nil
	}
	strict, _ := Truth(call.Arg(2))
	found, allKnown := false, true
	for _, item := range call.Args[1].Items() {
		equal, known := f.compare(call.Args[0], item, strict)
		found = found || equal
		allKnown = allKnown && known
	}
	return boolean(call.At, found, found || allKnown)
}

// sprintf follows a format that has only "%s" in it.
func sprintf(call Call) *Node {
	format := call.Args[0].Text
	pieces := strings.Split(format, "%s")
	if len(pieces) != len(call.Args) || strings.Count(format, "%") != len(pieces)-1 {
		return nil
	}
	result := call.At.As(Scalar, pieces[0])
	for place := 1; place < len(pieces); place++ {
		result = concatenate(call.At, result, call.Args[place])
		result = concatenate(call.At, result, call.At.As(Scalar, pieces[place]))
	}
	return result
}
