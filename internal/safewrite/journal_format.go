package safewrite

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/annolint/annolint/internal/discover"
)

// A journal has a line of JSON for the write and one for each file, and then the marks that it has reached.
// Its paths start at its own directory. Version 1 has no line for the write, no backups and no final mark.
const (
	journalVersion = 2
	readyMark      = "ready"
	finalMark      = "final"
)

type writeLine struct {
	Version        int      `json:"version"`
	NeedsVerifying bool     `json:"needsVerifying"`
	NewDirs        []string `json:"newDirectories"`
}

type fileLine struct {
	Temporary string `json:"temporary"`
	Backup    string `json:"backup"`
	Target    string `json:"target"`
	Before    string `json:"before"`
	// After is bytes, since a source need not be UTF-8.
	After []byte `json:"after"`
	// TargetBytes stands beside a Target that is not UTF-8, which JSON's strings cannot hold.
	TargetBytes []byte `json:"targetBytes,omitempty"`
}

func encode(w *Write, dir string) []byte {
	relative := func(path string) string {
		path, _ = filepath.Rel(dir, path)
		return path
	}
	head := writeLine{Version: journalVersion, NeedsVerifying: w.needsVerifying}
	for _, newDir := range w.newDirs {
		head.NewDirs = append(head.NewDirs, relative(newDir))
	}
	var lines bytes.Buffer
	encoder := json.NewEncoder(&lines)
	_ = encoder.Encode(head) // these types always encode
	for _, f := range w.files {
		line := fileLine{
			Temporary: relative(f.temporary),
			Backup:    relative(f.backup),
			Target:    relative(f.target),
			Before:    f.before,
			After:     []byte(f.after),
		}
		if !utf8.ValidString(line.Target) {
			line.TargetBytes = []byte(line.Target)
		}
		_ = encoder.Encode(line)
	}
	return lines.Bytes()
}

func decode(text []byte, dir string) (*Write, error) {
	w := &Write{}
	lines := slices.Collect(bytes.Lines(text))
	var head writeLine
	if len(lines) > 0 && json.Unmarshal(lines[0], &head) == nil && head.Version > 0 {
		lines = lines[1:]
	}
	if head.Version > journalVersion {
		return nil, errors.New("a newer annolint wrote it; run annolint recover with that one")
	}
	w.needsVerifying = head.NeedsVerifying
	for _, newDir := range head.NewDirs {
		if mayTouch(dir, newDir) {
			w.newDirs = append(w.newDirs, filepath.Join(dir, newDir))
		}
	}
	var fault error
	for _, line := range lines {
		switch strings.TrimSpace(string(line)) {
		case readyMark:
			w.isReady = true
		case finalMark:
			w.isFinal = true
		default:
			f, err := decodeFile(line, dir, head.Version)
			if err == nil {
				w.files = append(w.files, f)
			} else if !w.isReady {
				fault = err
			}
		}
	}
	// A kill can cut the last line short. That is no fault, unless files were replaced by this list.
	if w.isReady && fault != nil {
		return w, fault
	}
	return w, nil
}

func decodeFile(text []byte, dir string, version int) (*file, error) {
	var line fileLine
	if err := json.Unmarshal(text, &line); err != nil {
		return nil, errors.New("it is damaged")
	}
	path := line.Target
	if line.TargetBytes != nil {
		path = string(line.TargetBytes)
	}
	hasBackup := version >= 2
	isBeside := func(other string) bool {
		isOurs := strings.HasPrefix(filepath.Base(other), temporaryPrefix)
		return isOurs && filepath.Dir(other) == filepath.Dir(line.Target)
	}
	if !mayTouch(dir, path) || !isBeside(line.Temporary) || (hasBackup && !isBeside(line.Backup)) {
		return nil, fmt.Errorf("it names %s, which a write from here does not touch", path)
	}
	target := filepath.Join(dir, path)
	f := &file{path: target, target: target, before: line.Before, after: string(line.After)}
	f.temporary = filepath.Join(filepath.Dir(target), filepath.Base(line.Temporary))
	if hasBackup {
		f.backup = filepath.Join(filepath.Dir(target), filepath.Base(line.Backup))
	}
	return f, nil
}

// mayTouch keeps a journal that came with a checkout to the files that could have come with it too.
func mayTouch(dir, path string) bool {
	real := resolvedNew(filepath.Dir(filepath.Join(dir, path)))
	if !filepath.IsLocal(path) || !discover.Within(real, dir) {
		return false
	}
	below := filepath.Join(strings.TrimPrefix(real, dir), filepath.Base(path))
	isGit := func(name string) bool { return strings.EqualFold(name, ".git") }
	return !slices.ContainsFunc(strings.Split(below, string(filepath.Separator)), isGit)
}
