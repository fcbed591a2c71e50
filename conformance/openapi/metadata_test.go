package openapi

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/annolint/annolint/php"
)

// value is an argument that can be written in both spellings.
type value interface {
	in(spelling php.Spelling) string
}

// literal is written alike in both, such as 3 or "text".
type literal string

func (l literal) in(php.Spelling) string { return string(l) }

func text(s string) literal { return literal(`"` + s + `"`) }

// entry is an argument or an array's item. Its key may be empty.
type entry struct {
	key   string
	value value
}

type array []entry

func list(values ...value) (items array) {
	for _, v := range values {
		items = append(items, entry{value: v})
	}
	return items
}

func (a array) in(spelling php.Spelling) string {
	if spelling == php.Docblock {
		return "{" + joinEntries(a, `"%s"=`, spelling) + "}"
	}
	return "[" + joinEntries(a, `"%s" => `, spelling) + "]"
}

func joinEntries(entries []entry, keyFormat string, spelling php.Spelling) string {
	var parts []string
	for _, e := range entries {
		part := e.value.in(spelling)
		if e.key != "" {
			part = fmt.Sprintf(keyFormat, e.key) + part
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, ", ")
}

// object is an annotation or an attribute.
type object struct {
	class string
	args  []entry
}

// with returns a copy with one more argument, which replaces one of the same name.
func (o object) with(key string, v value) object {
	others := slices.DeleteFunc(slices.Clone(o.args), func(e entry) bool { return key != "" && e.key == key })
	return object{o.class, append(others, entry{key, v})}
}

func (o object) in(spelling php.Spelling) string {
	if spelling == php.Docblock {
		return "@" + o.class + "(" + joinEntries(o.args, "%s=", spelling) + ")"
	}
	// PHP does not compile a value without a name after one with a name.
	args := slices.Clone(o.args)
	slices.SortStableFunc(args, func(a, b entry) int { return min(len(a.key), 1) - min(len(b.key), 1) })
	return "new " + o.class + "(" + joinEntries(args, "%s: ", spelling) + ")"
}

// above returns the lines that stand above a declaration. In the lines of doc, "@@" is where annotations go.
func above(spelling php.Spelling, doc string, objects ...object) string {
	var annotations, attributes []string
	for _, o := range objects {
		if spelling == php.Docblock {
			annotations = append(annotations, o.in(spelling))
		} else {
			attributes = append(attributes, "#["+strings.TrimPrefix(o.in(spelling), "new ")+"]\n")
		}
	}
	doc = strings.TrimSpace(strings.Replace(doc, "@@", strings.Join(annotations, "\n"), 1))
	if doc != "" {
		doc = "/**\n * " + strings.ReplaceAll(doc, "\n", "\n * ") + "\n */\n"
	}
	return doc + strings.Join(attributes, "")
}

// sample is the code of one file, without its namespace and imports.
type sample struct {
	spelling php.Spelling
	code     string
}

var spellings = []php.Spelling{php.Docblock, php.Attribute}

// placed returns a sample in each spelling, with the metadata in place of the "%s" of a template.
func placed(template, doc string, objects ...object) (samples []sample) {
	for _, spelling := range spellings {
		code := fmt.Sprintf(template, "\n"+above(spelling, doc, objects...))
		if spelling == php.Attribute {
			code = hostPattern.ReplaceAllString(code, "\n#[$1]\n")
		} else {
			code = hostPattern.ReplaceAllString(code, "\n/** @$1 */\n")
		}
		samples = append(samples, sample{spelling, code})
	}
	return samples
}

// hostPattern finds a template's own metadata, as in "<OA\Schema()> class A {}".
var hostPattern = regexp.MustCompile(`<([A-Z][\w\\]*\(\))> `)
