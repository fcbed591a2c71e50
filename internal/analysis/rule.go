// Package analysis defines a rule, what it sees and what it reports. Package lint offers these types
// to plugins, and package driver runs them. A rule only reports: it prints nothing and writes no file.
package analysis

// Rule is one check. It only reports; the driver filters, prints and writes.
type Rule struct {
	// ID is what users select, ignore and suppress the rule by.
	ID      string
	Summary string
	// Doc is the rule's page, in Markdown.
	Doc string
	// Severity is what a finding gets unless the rule or the configuration says otherwise.
	Severity Severity
	// Optional rules run only when selected or enabled.
	Optional bool
	// MetadataOnly spares the rule the files that hold no annotations or attributes, which makes a run much faster.
	MetadataOnly bool
	// Tags holds plain tags, without "@", that make a file matter to a MetadataOnly rule: where the project's version
	// of their library has attributes, where the rule is selected by name, and for fixes.
	Tags []string
	// Origin names the file that defines a plugin's rule. It is empty for a rule in Go.
	Origin string
	// Classes holds the classes that the rule names. One that cannot exist is reported as a mistake.
	Classes []NamedClass
	// Run checks one file. Files are checked in parallel.
	Run func(*Pass)
	// Compare, if set, sees all files of the run together, in order of their paths.
	Compare func([]*Pass)
	// Conversion, if set, is used by migrate. Such a rule needs no Run.
	Conversion *Conversion
}

// NamedClass is a class that a rule names.
type NamedClass struct {
	Name string
	// Place is where the name is written, as "path:line".
	Place string
	// Selects is true when the rule applies only to what has or builds on the class, and so does nothing without it.
	Selects bool
}

// String names the rule and, for a plugin, its file.
func (r *Rule) String() string {
	if r.Origin == "" {
		return r.ID
	}
	return r.ID + " (" + r.Origin + ")"
}
