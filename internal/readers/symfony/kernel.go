package symfony

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/readers/settings"
)

const microKernelTrait = `Symfony\Bundle\FrameworkBundle\Kernel\MicroKernelTrait`

// loadKernel follows the method in which the kernel loads its settings. Where it has none, or loads in a way that
// cannot be followed, the usual layout stands in.
func (l *loader) loadKernel() {
	kernel := l.app.Kernel
	if kernel == nil {
		l.loadLayout()
		return
	}
	debug := l.parameters["kernel.debug"].Text
	object := newInstance(l.app.project, kernel, map[string]string{
		"getprojectdir": l.app.Dir, "getconfigdir": l.app.ConfigDir,
		"getrootdir": filepath.Dir(kernel.File.Path), "$rootdir": filepath.Dir(kernel.File.Path),
		"getenvironment": l.name, "$environment": l.name,
		"isdebug": debug, "$debug": debug,
	})
	method := object.method("registerContainerConfiguration")
	if method == nil {
		method = object.method("configureContainer")
	}
	if method == nil {
		// Under a base class of another package, the trait's methods may be overridden out of sight.
		l.hasStockKernel = kernel.Extends == kernelClass && slices.Contains(kernel.Traits, microKernelTrait)
		l.loadLayout()
		return
	}
	host := l.newScriptHost(method.File.Path)
	host.kernel = object
	// Each parameter is a loader, a configurator or a container, and one object stands for all three.
	object.run(host, method, []*settings.Node{host.container, host.container, host.container})
	host.finish()
}

// kernelImport is a kernel's own call of load() or import().
func (h *scriptHost) kernelImport(resource *settings.Node, optional bool) {
	if !resource.Is(settings.Scalar) {
		h.loadLayoutForKernel()
		return
	}
	before := len(h.doubts)
	files := len(h.files)
	h.loadImport(resource, filepath.Dir(h.path), optional)
	isMissing := len(h.doubts) > before && len(h.files) == files
	if isMissing && strings.Contains(filepath.Base(resource.Text), h.name) {
		h.absent = true
	}
}

// loadLayoutForKernel stands in for the code that is not followed, whatever conditions that code is under.
func (h *scriptHost) loadLayoutForKernel() {
	unsure := h.unsure
	h.unsure = nil
	h.loadLayout()
	h.unsure = unsure
}
