package symfony

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/readers/settings"
	"github.com/annolint/annolint/php"
)

// scriptHost gives meaning to the calls in one PHP settings file, or in a kernel.
type scriptHost struct {
	*loader
	path string
	// container stands for a ContainerConfigurator, a ContainerBuilder and a loader; their methods do not clash.
	container *settings.Node
	// parameterBag is the result of $container->parameters().
	parameterBag *settings.Node
	// builders holds the objects of config builders, and roots those that the file was given.
	builders map[*settings.Node]*builder
	roots    []*builder
	kernel   *instance
}

func (l *loader) newScriptHost(path string) *scriptHost {
	return &scriptHost{
		loader:       l,
		path:         path,
		container:    &settings.Node{Kind: settings.Unknown, Path: path},
		parameterBag: &settings.Node{Kind: settings.Unknown, Path: path},
		builders:     map[*settings.Node]*builder{},
	}
}

func (l *loader) loadScript(script *settings.Script, path string) {
	host := l.newScriptHost(path)
	variables := map[string]*settings.Node{"container": host.container, "loader": host.container, "env": host.env()}
	result := script.Run(host, variables)
	if closure := result.Closure(); closure != nil {
		result = host.runClosure(closure)
	}
	// An arrow function returns its last call, which is no array of settings.
	isObject := result == nil || result == host.container || result == host.parameterBag || host.builders[result] != nil
	if !isObject && result.Kind != settings.Scalar {
		l.loadTree(result)
	}
	host.finish()
}

// finish adds what the builders hold. Symfony does so after the closure has run.
func (h *scriptHost) finish() {
	for _, root := range h.roots {
		h.addBlock(root.extension, root.node)
	}
}

func (h *scriptHost) env() *settings.Node {
	return &settings.Node{Kind: settings.Scalar, Text: h.name, Path: h.path, Derived: true}
}

// runClosure returns nil for a closure that is for another environment.
func (h *scriptHost) runClosure(closure *settings.Closure) *settings.Node {
	if !h.applies(closure) || !h.mayLoad(h.path) {
		return nil
	}
	variables := map[string]*settings.Node{}
	for _, parameter := range closure.Parameters {
		switch extension := builderExtension(parameter.Class); {
		case extension != "":
			variables[parameter.Name] = h.newRoot(extension)
		case parameter.Name == "env":
			variables[parameter.Name] = h.env()
		default:
			variables[parameter.Name] = h.container
		}
	}
	return closure.Run(h, variables)
}

// applies reads #[When] and #[WhenNot].
func (h *scriptHost) applies(closure *settings.Closure) bool {
	var only, except []string
	for _, attribute := range closure.Attributes {
		short := php.ShortName(attribute.Class)
		if short != "When" && short != "WhenNot" || len(attribute.Args) == 0 {
			continue
		}
		name := attribute.Args[0].Value
		if name.Kind != php.String {
			h.doubtFile(&settings.Fault{Path: h.path, Message: "the environment in #[" + short + "] is not known"})
			return false
		}
		h.shared.addEnvironment(name.Text)
		if short == "When" {
			only = append(only, name.Text)
		} else {
			except = append(except, name.Text)
		}
	}
	return (only == nil || slices.Contains(only, h.name)) && !slices.Contains(except, h.name)
}

// Compare learns of an environment from a condition such as $container->env() === 'staging'.
func (h *scriptHost) Compare(left, right *settings.Node) {
	if right.Derived {
		left, right = right, left
	}
	if left.Derived && left.Text == h.name && !right.Derived {
		h.shared.addEnvironment(right.Text)
	}
}

func (h *scriptHost) Escape(value, at *settings.Node) {
	switch {
	case h.builders[value] != nil:
		extension := h.builders[value].extension
		fault := at.Fault("this code may change the settings of %s, and is not understood", extension)
		h.doubts = append(h.doubts, doubt{fault: fault, extension: extension})
	case value != h.container:
	case h.kernel != nil:
		h.loadLayoutForKernel()
	default:
		h.doubtFile(at.Fault("this code may change the settings, and is not understood"))
	}
}

func (h *scriptHost) Call(call settings.Call) *settings.Node {
	if builder := h.builders[call.Receiver]; builder != nil {
		return h.build(builder, call)
	}
	if call.Unsure && h.unsure == nil {
		h.unsure = call.At
		defer func() { h.unsure = nil }()
	}
	switch {
	case call.Receiver == h.container:
		return h.containerCall(call)
	case call.Receiver == h.parameterBag:
		h.setParameterByCall(call)
		return h.parameterBag
	case h.kernel != nil:
		return h.kernelCall(call)
	case call.Receiver != nil:
	case call.Name == "config" && php.ShortName(call.Class) == "App":
		return call.Arg(0)
	case call.Name == "param" && call.Arg(0).Is(settings.Scalar):
		return call.At.As(settings.Scalar, "%"+call.Args[0].Text+"%")
	case call.Name == "require":
		h.require(call)
	}
	return nil
}

// kernelCall follows the kernel's own methods. Symfony's registerContainerConfiguration calls configureContainer.
func (h *scriptHost) kernelCall(call settings.Call) *settings.Node {
	if result := h.kernel.member(h, call); result != nil {
		return result
	}
	if !strings.HasSuffix(strings.ToLower(call.Name), "registercontainerconfiguration") {
		return nil
	}
	return h.kernel.run(h, h.kernel.method("configureContainer"), []*settings.Node{h.container, h.container})
}

// require doubts what the required file mentions: it sees the variables of the file that requires it.
func (h *scriptHost) require(call settings.Call) {
	fault := call.At.Fault("the required file may change the settings, and is not followed")
	text := h.shared.open(h.path).text
	if path := call.Args[0].Text; filepath.IsAbs(path) {
		required, _ := settings.ReadIn(h.shared.sources, path)
		text += required
	}
	h.doubts = append(h.doubts, doubt{fault: fault, text: text})
}

func (h *scriptHost) containerCall(call settings.Call) *settings.Node {
	switch strings.ToLower(call.Name) {
	case "env":
		return call.At.As(settings.Scalar, h.name)
	case "getparameter":
		if name := textOf(call.Arg(0)); strings.HasPrefix(name, "kernel.") {
			return h.resolve(call.At.As(settings.Scalar, "%"+name+"%"))
		}
		return nil
	case "parameters":
		return h.parameterBag
	case "setparameter":
		h.setParameterByCall(call)
	case "extension", "loadfromextension", "prependextensionconfig":
		h.extensionCall(call)
	case "import", "load":
		h.importCall(call)
	case "withpath":
		h.Escape(h.container, call.At)
	default:
		return call.At
	}
	return h.container
}

func (h *scriptHost) setParameterByCall(call settings.Call) {
	if call.Arg(0).Is(settings.Scalar) && call.Arg(1) != nil {
		h.setParameter(call.Args[0].Text, call.Args[1])
	}
}

func (h *scriptHost) extensionCall(call settings.Call) {
	name, block := call.Arg(0), call.Arg(1)
	switch {
	case !name.Is(settings.Scalar):
		h.doubtAll(call.At.Fault("the name of the extension is not known"))
		return
	case block == nil:
		return
	case block.Kind == settings.Unknown:
		fault := call.At.Fault("the settings of %s are not understood", name.Text)
		h.doubts = append(h.doubts, doubt{fault: fault, extension: name.Text})
		return
	}
	prepends, _ := settings.Truth(call.Arg(2))
	prepends = prepends || strings.EqualFold(call.Name, "prependExtensionConfig")
	if prepends && h.unsure == nil {
		h.blocks[name.Text] = slices.Insert(h.blocks[name.Text], 0, block)
		return
	}
	h.addBlock(name.Text, block)
}

func (h *scriptHost) importCall(call settings.Call) {
	resource := call.Arg(0)
	// The second argument is a type. One that says to ignore errors is there by its name.
	kind := textOf(call.Arg(1))
	optional, _ := settings.Truth(call.Arg(2))
	optional = optional || kind == "glob" || kind == "true" || kind == "not_found"
	switch {
	case resource == nil:
	case resource.Closure() != nil:
		h.runClosure(resource.Closure())
	case h.kernel != nil:
		h.kernelImport(resource, optional)
	default:
		h.loadImport(resource, filepath.Dir(h.path), optional)
	}
}
