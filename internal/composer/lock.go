package composer

import (
	"encoding/json"
	"errors"
	"io/fs"
	"strings"

	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/internal/textfile"
)

// Package is one locked dependency.
type Package struct {
	Name, Version string
	// These hold JSON, which is decoded only when asked for.
	autoload, replace, extra string
}

// Autoload returns the package's prefixes.
func (p Package) Autoload() (data Autoload) {
	_ = json.Unmarshal([]byte(p.autoload), &data) // what is of another type stays empty
	return data
}

func (p Package) replaces(name string) bool {
	var replaced object[string]
	return strings.Contains(p.replace, name[strings.IndexByte(name, '/')+1:]) && json.Unmarshal([]byte(p.replace), &replaced) == nil && replaced[name] == "self.version"
}

// release returns the version, or for a branch the version that it stands for.
func (p Package) release() semver.Version {
	version, ok := semver.Parse(p.Version)
	if !ok {
		var extra struct {
			BranchAlias map[string]string `json:"branch-alias"`
		}
		_ = json.Unmarshal([]byte(p.extra), &extra)
		version, _ = semver.Parse(extra.BranchAlias[p.Version])
	}
	return version
}

// readLock skims a lock file for the few keys that matter. Decoding all of a
// large one would take longer than everything else that a hook does.
func readLock(path string) (packages []Package, err error) {
	text, err := textfile.ReadSettings(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	s := &skimmer{text: text}
	s.each('{', func(key string) {
		if key != "packages" && key != "packages-dev" {
			s.value()
			return
		}
		s.each('[', func(string) { packages = append(packages, s.lockedPackage()) })
	})
	if s.peek(); s.broken || s.pos < len(text) {
		return nil, readJSON(path, &struct{}{}) // the decoder names the line
	}
	return packages, nil
}

// skimmer walks JSON without building it.
type skimmer struct {
	text   string
	pos    int
	broken bool
}

func (s *skimmer) lockedPackage() (locked Package) {
	s.each('{', func(key string) {
		switch value := s.value(); key {
		case "name":
			locked.Name = strings.ReplaceAll(strings.Trim(value, `"`), `\/`, "/")
		case "version":
			locked.Version = strings.Trim(value, `"`)
		case "autoload":
			locked.autoload = value
		case "replace":
			locked.replace = value
		case "extra":
			locked.extra = value
		}
	})
	return locked
}

// peek returns the next byte that is not blank, or 0 at the end.
func (s *skimmer) peek() byte {
	for s.pos < len(s.text) && s.text[s.pos] <= ' ' {
		s.pos++
	}
	if s.pos == len(s.text) {
		return 0
	}
	return s.text[s.pos]
}

func (s *skimmer) take(c byte) bool {
	found := s.peek() == c
	if found {
		s.pos++
	}
	return found
}

// each calls entry, which must take the value, for each entry of an object or array. It passes over any other value.
func (s *skimmer) each(opener byte, entry func(key string)) {
	if !s.take(opener) {
		s.value()
		return
	}
	closer := opener + '}' - '{'
	for more := s.peek() != closer; more && !s.broken; more = s.take(',') {
		key := ""
		if opener == '{' {
			key = strings.Trim(s.value(), `"`)
			s.broken = s.broken || !s.take(':')
		}
		entry(key)
	}
	s.broken = s.broken || !s.take(closer)
}

// value passes over one value and returns its text.
func (s *skimmer) value() string {
	s.peek()
	start := s.pos
	for depth := 0; ; {
		switch c := s.peek(); {
		case c == '"':
			s.passString()
		case c == '{' || c == '[':
			depth, s.pos = depth+1, s.pos+1
		case (c == '}' || c == ']') && depth > 0:
			depth, s.pos = depth-1, s.pos+1
		case c == 0 || depth == 0 && strings.IndexByte("-0123456789tfn", c) < 0:
			s.broken = true
		default:
			s.pos += max(strings.IndexAny(s.text[s.pos:], " \n\t,:]}\"[{"), 1)
		}
		if depth == 0 || s.broken {
			return s.text[start:s.pos]
		}
	}
}

func (s *skimmer) passString() {
	for s.pos++; ; {
		length := strings.IndexByte(s.text[s.pos:], '"')
		if s.broken = length < 0; s.broken {
			return
		}
		content := s.text[s.pos : s.pos+length]
		if s.pos += length + 1; (length-len(strings.TrimRight(content, `\`)))%2 == 0 {
			return
		}
	}
}
