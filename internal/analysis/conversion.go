package analysis

import (
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// Conversion is a rule's way to migrate one class or one plain tag.
type Conversion struct {
	// Class or Tag says what it converts. A Tag has no "@", and its text is the node's one unnamed value.
	Class, Tag string
	// From is the spelling that it converts. The result has the other.
	From php.Spelling
	// Run converts one piece of metadata. Files are converted in parallel.
	Run func(*Pass, *schema.Instance) Converted
}

// Converted is what stands in the place of some metadata, or why that must stay.
type Converted struct {
	// Metadata may be empty, which removes the old.
	Metadata []Metadata
	// Leave is the reason to keep the old, and Help what to do about it.
	Leave, Help string
}

// Metadata is a new annotation or attribute. It must fit its class, like any other.
type Metadata struct {
	Class string
	Args  []php.Argument
}
