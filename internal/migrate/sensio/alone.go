package sensio

import (
	"fmt"
	"slices"

	"github.com/annolint/annolint/internal/semver"
)

// soundSymfony is the first version in which IsGranted runs before Cache, an inherited __invoke() gets the attributes
// of its controller's class, and MapEntity passes over what Sensio has converted.
var soundSymfony = semver.Version{6, 2, 2}

// tolerantSensio is the first version whose cache listener does not fail on what Symfony's stores in the request.
var tolerantSensio = semver.Version{6, 2, 9}

var packageOf = map[kind]string{
	security:  "symfony/security-http",
	isGranted: "symfony/security-http",
	cache:     "symfony/http-kernel",
	template:  "symfony/http-kernel",
	converter: "symfony/doctrine-bridge",
}

// judgeAlone looks for what speaks against a move in any action.
func (d *judge) judgeAlone(move *Move) {
	for _, it := range d.itemsOn(move.Source[0].Decl, allKinds...) {
		if it.move != move {
			continue
		}
		if !it.isSensios() {
			d.refuse(it, "this is a subclass of Sensio's, and Symfony's attribute would not run its code",
				"replace it by hand with the annotation that it stands for")
		}
		d.requireVersion(it, packageOf[it.kind], soundSymfony, "runs its listeners in another order")
		if place := d.code.configurationReads[it.kind]; place != "" {
			d.refuse(it, "the code at "+place+" looks for Sensio's metadata, and would not find Symfony's",
				"move it by hand, and have that code read Symfony's attribute")
		}
		if place := d.code.replacement; place != "" && it.kind != converter {
			d.refuse(it, "the listener at "+place+" sets another controller, and Symfony then forgets the attributes",
				"pass them on: $event->setController($controller, $event->getAttributes())")
		}
		switch it.kind {
		case security, isGranted:
			d.judgeCheckAlone(it)
		case cache:
			d.judgeCacheAlone(it)
		case template:
			d.refuseForListener(it, viewEvent)
		case converter:
			d.judgeConverterAlone(it)
		}
	}
}

func (d *judge) requireVersion(it *item, pkg string, since semver.Version, fault string) {
	versions := d.job.ViewOf(it.Decl.File).Symbols().Versions
	version := versions.Of(pkg)
	if version.Known() && version.Before(since) {
		has, remedy := versions.Describe(pkg)
		d.refuse(it, fmt.Sprintf("before version %s, %s %s, and %s", since, pkg, fault, has), remedy)
	}
}

// calledClassPHP is the first version in which Symfony can tell the class of a controller that inherits __invoke().
var calledClassPHP = semver.Version{8, 1, 11}

// judgeInheritedInvoke refuses where Symfony would read the attributes of the parent class, not the controller's.
func (d *judge) judgeInheritedInvoke(a *action, wanted ...kind) {
	parent := a.method.Parent
	isInherited := a.method.Name == "__invoke" && parent != a.class && !slices.Contains(a.class.Traits, parent.Name)
	if !isInherited || !d.job.PHPOf(a.class.File).Before(calledClassPHP) {
		return
	}
	for _, it := range slices.Concat(d.itemsOn(a.class, wanted...), d.itemsOn(parent, wanted...)) {
		d.refuse(it, fmt.Sprintf("%s is inherited, and before PHP 8.1.11 Symfony then reads the wrong class", a),
			`raise "php" in composer.json to 8.1.11 or later`)
	}
}

// refuseSeveral leaves a Cache or a Template that is not the action's only one. Sensio takes that of the method
// before that of the class, and both before Symfony's. Symfony merges two Caches, and takes the class's Template.
func (d *judge) refuseSeveral(a *action, sensios, symfonys kind) {
	items := d.itemsOf(a, sensios, symfonys)
	for _, it := range items {
		for _, other := range items {
			if other == it {
				continue
			}
			const format = "%s also applies to %s, where Sensio uses one of the two and Symfony combines them differently"
			d.refuse(it, fmt.Sprintf(format, d.named(other), a),
				fmt.Sprintf("give each method exactly one %s, and remove that of the class", symfonys))
		}
	}
}
