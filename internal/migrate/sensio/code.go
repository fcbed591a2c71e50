package sensio

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/annolint/annolint/php"
)

// ownCode is what the project's code does that a move could affect.
type ownCode struct {
	// reads holds the reads of the request's attributes by name, and under "" those of a name that is not known.
	reads map[string][]read
	// configurationReads holds, by kind, a place where code looks for Sensio's metadata itself.
	configurationReads map[kind]string
	// controllers holds the classes that have actions.
	controllers map[*php.Decl]bool
	converters  []ownConverter
	voters      []ownVoter
	listeners   []listener
	// replacement is the place of a listener that sets another controller, or "".
	replacement string
}

// read is a place that takes a value from the request's attributes. method is nil in a template.
type read struct {
	method *php.Decl
	place  string
}

func (d *judge) searchCode(files []*php.File, actions []*action) *ownCode {
	code := &ownCode{reads: map[string][]read{}, configurationReads: map[kind]string{}, controllers: map[*php.Decl]bool{}}
	for _, a := range actions {
		code.controllers[a.class] = true
	}
	for _, file := range files {
		for _, class := range file.Classes {
			code.voters = append(code.voters, d.voterIn(class)...)
			code.listeners = append(code.listeners, d.listenersIn(class)...)
			if i := slices.IndexFunc(class.Members, d.replacesController); i >= 0 {
				code.replacement = d.job.Place(file, class.Members[i].NameSpan.Start)
			}
			// A converter reads what the route gives, and runs only beside converters that stay.
			if own, isConverter := d.converterIn(class); isConverter {
				code.converters = append(code.converters, own)
			} else if mayReadRequest(file) {
				d.searchClass(code, class)
			}
		}
	}
	d.searchTemplates(code)
	for _, k := range []kind{security, isGranted, cache, template, converter} {
		for _, r := range code.reads[string(k)] {
			code.configurationReads[k] = cmp.Or(code.configurationReads[k], r.place)
		}
	}
	return code
}

func mayReadRequest(file *php.File) bool {
	contains := func(text string) bool { return strings.Contains(file.Source, text) }
	return contains("equest") || contains("attributes") || contains("FrameworkExtraBundle")
}

func (d *judge) searchClass(code *ownCode, class *php.Decl) {
	for _, method := range class.Members {
		if method.Kind != php.Method {
			continue
		}
		body := wordsIn(method)
		for i, w := range body {
			if name, isRead := attributeReadAt(body, i, method); isRead {
				code.reads[name] = append(code.reads[name], read{method, d.job.Place(class.File, w.Start)})
			}
			named := body.classAt(i, method)
			if k := kinds[named]; k != "" && php.NamespaceOf(named) == namespace {
				code.configurationReads[k] = cmp.Or(code.configurationReads[k], d.job.Place(class.File, w.Start))
			}
		}
	}
}

// attributeReadAt finds "->attributes->get('name')" and its like, and "$request->get('name')", by the method's name.
// The name is "" if it is computed, or if all attributes are taken.
func attributeReadAt(body words, i int, method *php.Decl) (name string, isRead bool) {
	if !body.at(i-1).isArrow() || !body.at(i+1).is("(") {
		return "", false
	}
	if !body.at(i + 3).is(".") {
		name = body.at(i + 2).literal()
	}
	if body.at(i-2).text == "attributes" && body.at(i-3).isArrow() && !body.at(i-4).is("$this") {
		isWrite := slices.Contains([]string{"set", "add", "remove"}, body[i].text)
		return name, !isWrite || strings.HasPrefix(name, "_")
	}
	return name, body[i].is("get") && endsRequest(body, i-2, method)
}

// endsRequest reports whether the expression that ends at a word looks like a Request.
func endsRequest(body words, i int, method *php.Decl) bool {
	last := body.at(i)
	isNamedSo := func(w word) bool { return strings.HasSuffix(strings.ToLower(w.text), "request") }
	switch {
	case last.is(")"):
		return body.at(i-1).is("(") && isNamedSo(body.at(i-2))
	case last.Kind != php.TokenVariable:
		// $request->request holds the fields of a form.
		return isNamedSo(last) && body.at(i-2).is("$this")
	}
	return isNamedSo(last) || slices.ContainsFunc(method.Members, func(parameter *php.Decl) bool {
		return "$"+parameter.Name == last.text && slices.Contains(classesOf(parameter), requestClass)
	})
}

const requestClass = `Symfony\Component\HttpFoundation\Request`

var templateRead = regexp.MustCompile(
	`\brequest\.(?:(?:attributes\.)?(?:get|has)\(\s*['"]|attributes\.all(?:\(\))?(?:\.|\[['"]))(\w+)`)

func (d *judge) searchTemplates(code *ownCode) {
	root := d.job.Project.Composer.Root
	tree := os.DirFS(root)
	paths, _ := doublestar.Glob(tree, "{templates,src,app}/**/*.twig", doublestar.WithNoFollow())
	for _, path := range paths {
		content, _ := fs.ReadFile(tree, path)
		text := string(content)
		for _, match := range templateRead.FindAllStringSubmatchIndex(text, -1) {
			name := text[match[2]:match[3]]
			line := 1 + strings.Count(text[:match[0]], "\n")
			place := fmt.Sprintf("%s:%d", d.job.Display(filepath.Join(root, path)), line)
			code.reads[name] = append(code.reads[name], read{place: place})
		}
	}
}

// readOf returns a place that may read an attribute of the action's request, or "".
func (d *judge) readOf(a *action, name string) string {
	for _, r := range d.code.reads[name] {
		isShared := r.method == nil || !d.code.controllers[r.method.Parent]
		if isShared || d.mayRunIn(a, r.method) {
			return r.place
		}
	}
	for _, r := range d.code.reads[""] {
		if d.mayRunIn(a, r.method) {
			return r.place
		}
	}
	return ""
}

// mayRunIn reports whether a controller's method is the action, or one that it calls at any remove.
func (d *judge) mayRunIn(a *action, method *php.Decl) bool {
	if !slices.Contains(a.lineage, method.Parent) {
		return false
	}
	reached := []*php.Decl{a.method}
	for i := 0; i < len(reached); i++ {
		for _, w := range wordsIn(reached[i]) {
			for _, base := range a.lineage {
				called := base.Method(cmp.Or(w.literal(), w.text))
				if called != nil && !slices.Contains(reached, called) {
					reached = append(reached, called)
				}
			}
		}
	}
	return slices.Contains(reached, method)
}
