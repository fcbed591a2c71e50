package profiles

import (
	"sync"

	"github.com/annolint/annolint/internal/tomlfile"

	_ "embed"
)

//go:embed dialects.toml
var dialectsFile string

// Dialects holds the facts about the libraries that have a docblock syntax of their own.
type Dialects struct {
	Mindplay Mindplay `toml:"mindplay"`
	Bulton   Bulton   `toml:"bulton"`
}

// Mindplay describes mindplay/annotations.
type Mindplay struct {
	// Namespace holds the library's own classes.
	Namespace string `toml:"namespace"`
	// ClassSuffix makes a class name of a tag: @length is LengthAnnotation.
	ClassSuffix string `toml:"class-suffix"`
	// Initializer is the method that takes the values, in place of a constructor.
	Initializer string `toml:"initializer"`
	// OwnTags steer the library itself, and Documentation tags never name a class.
	OwnTags       []string `toml:"own-tags"`
	Documentation []string `toml:"documentation"`
}

// Bulton describes bulton-fr/annotation.
type Bulton struct {
	// BuiltByReader is the base of the classes whose constructor needs the library's reader.
	BuiltByReader string `toml:"built-by-reader"`
}

// DialectFacts returns what dialects.toml says.
var DialectFacts = sync.OnceValue(func() *Dialects {
	facts := &Dialects{}
	if err := tomlfile.Decode(tomlfile.File{Path: "dialects.toml", Text: dialectsFile}, facts); err != nil {
		panic(err) // a test decodes it
	}
	return facts
})
