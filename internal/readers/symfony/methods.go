package symfony

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/readers/settings"
	"github.com/annolint/annolint/php"
)

// maxMethodCalls bounds how many of its own methods a kernel or bundle is followed through. Real ones need a few.
const maxMethodCalls = 200

// instance follows the methods of a kernel or a bundle.
type instance struct {
	// lineage leaves out Symfony's own base classes and traits: what they do is known.
	lineage []*php.Decl
	this    *settings.Node
	// known holds the results of members, by their name in lower case.
	known map[string]string
	calls int
}

func newInstance(p *project.Project, class *php.Decl, known map[string]string) *instance {
	isSymfonys := func(decl *php.Decl) bool { return decl != class && php.InNamespace(decl.Name, "Symfony") }
	lineage := slices.DeleteFunc(slices.Clone(p.Symbols().Lineage(class)), isSymfonys)
	return &instance{lineage: lineage, this: &settings.Node{Kind: settings.Unknown}, known: known}
}

// pathFromMethod returns the directory that a class's own method gives, or "" if it has none or it is not simple.
func pathFromMethod(p *project.Project, class *php.Decl, name string, known map[string]string) string {
	object := newInstance(p, class, known)
	path := textOf(object.run(object, object.method(name), nil))
	if !filepath.IsAbs(path) {
		return ""
	}
	return filepath.Clean(path)
}

func (i *instance) method(name string) *php.Decl {
	for _, class := range i.lineage {
		if method := class.Method(name); method != nil && !method.Body.Empty() {
			return method
		}
	}
	return nil
}

// closureOf returns a method's code, or nil.
func closureOf(method *php.Decl) *settings.Closure {
	script, fault := settings.NewScript(method.File)
	if fault != nil {
		return nil
	}
	return script.Method(method)
}

// run follows a method, which may be nil. It returns nil if it does not.
func (i *instance) run(host settings.Host, method *php.Decl, args []*settings.Node) *settings.Node {
	i.calls++
	if method == nil || i.calls > maxMethodCalls {
		return nil
	}
	closure := closureOf(method)
	if closure == nil {
		return nil
	}
	variables := map[string]*settings.Node{"this": i.this}
	for place, arg := range args[:min(len(args), len(closure.Parameters))] {
		variables[closure.Parameters[place].Name] = arg
	}
	return closure.Run(host, variables)
}

func (i *instance) Escape(_, _ *settings.Node) {}

func (i *instance) Call(call settings.Call) *settings.Node { return i.member(i, call) }

// member answers a call on $this, self or parent, and returns nil for any other.
func (i *instance) member(host settings.Host, call settings.Call) *settings.Node {
	if call.Receiver != i.this && !php.IsRelativeClass(call.Class) {
		return nil
	}
	if text, ok := i.known[strings.ToLower(call.Name)]; ok {
		return call.At.As(settings.Scalar, text)
	}
	passedCaller := false
	for _, class := range i.lineage {
		if call.Class == "parent" && !passedCaller {
			passedCaller = class.File.Path == call.At.Path && class.Span.Contains(call.At.Span.Start)
			continue
		}
		if method := class.Method(call.Name); method != nil && !method.Body.Empty() {
			return i.run(host, method, call.Args)
		}
		if text, ok := stringConstant(class, call.Name); ok {
			return call.At.As(settings.Scalar, text)
		}
	}
	if call.Class == "parent" && strings.EqualFold(call.Name, "getProjectDir") {
		return call.At.As(settings.Scalar, nearestManifest(filepath.Dir(i.lineage[0].File.Path)))
	}
	return nil
}

func stringConstant(class *php.Decl, name string) (text string, ok bool) {
	for _, member := range class.Members {
		if member.Kind != php.ClassConstant || member.Name != name {
			continue
		}
		if value := member.DefaultValue(); value != nil && value.Kind == php.String {
			return value.Text, true
		}
	}
	return "", false
}
