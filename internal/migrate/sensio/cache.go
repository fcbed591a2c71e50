package sensio

import (
	"fmt"
	"strings"

	"github.com/annolint/annolint/internal/migrate/sensio/expression"
	"github.com/annolint/annolint/php"
)

// validatorKeys are those with which a Cache can answer 304, without calling the controller.
var validatorKeys = []string{"etag", "lastModified"}

func (d *judge) judgeCacheAlone(it *item) {
	d.requireVersion(it, "sensio/framework-extra-bundle", tolerantSensio, "fails on a request with Symfony's Cache")
	for _, key := range validatorKeys {
		if d.value(it, key) != nil && d.text(it, key) == "" {
			d.refuse(it, fmt.Sprintf("its %q is empty or not known, and Symfony evaluates even an empty one", key),
				"remove that key, or write its expression as a string")
		}
	}
	if !it.isOnClass() {
		return
	}
	base := d.table.UnknownBase(d.table.Lineage(it.Decl))
	if base != "" && !strings.HasPrefix(base, `Symfony\`) && !strings.HasPrefix(base, `FOS\RestBundle\`) {
		d.refuse(it, "the source of "+base+" is not here, and a Cache on one of its methods would merge with this",
			"run composer install, or put the Cache on each method")
	}
}

// validatingCache returns the action's Cache if it may answer 304, or nil.
func (d *judge) validatingCache(a *action) *item {
	it := d.effective(a, cache)
	if it == nil || !it.isSensios() {
		return it
	}
	for _, key := range validatorKeys {
		if d.value(it, key) != nil {
			return it
		}
	}
	return nil
}

func (d *judge) judgeCache(a *action) {
	d.judgeInheritedInvoke(a, cache)
	d.refuseSeveral(a, cache, symfonyCache)
	d.judgeSymfonysCache(a)
	it := d.validatingCache(a)
	if it == nil {
		return
	}
	// Each library's 304 passes the other's checks by.
	const otherwise = "the answer 304 would be given without the access check"
	for _, check := range d.itemsOf(a, security, isGranted) {
		d.require(it, check, otherwise)
		d.require(check, it, otherwise)
	}
	for _, check := range d.itemsOf(a, symfonyIsGranted) {
		d.refuse(it, "today it answers 304 without the check of "+d.named(check)+", and Symfony's Cache would not",
			"write Symfony's #[Cache] by hand, which closes that gap")
	}
	for _, parameter := range a.method.Members {
		if d.isSameInAttributes(a, parameter) {
			continue
		}
		if d.validatorReads(it, parameter) || d.entityOf(parameter) != nil {
			const format = "Sensio decides on the answer 304 before $%s is resolved, and Symfony after"
			d.refuse(it, fmt.Sprintf(format, parameter.Name),
				fmt.Sprintf("write Symfony's #[Cache] by hand; its expressions get $%s as the method does", parameter.Name))
		}
	}
}

// judgeSymfonysCache leaves the checks that a Cache of Symfony's passes by today.
func (d *judge) judgeSymfonysCache(a *action) {
	for _, other := range d.itemsOf(a, symfonyCache) {
		if d.value(other, "etag") == nil && d.value(other, "lastModified") == nil {
			continue
		}
		for _, check := range d.itemsOf(a, security, isGranted) {
			d.refuse(check, "today "+d.named(other)+" answers 304 without this check, and with Symfony's it would not",
				"write Symfony's #[IsGranted] by hand, which closes that gap")
		}
	}
}

func (d *judge) validatorReads(it *item, parameter *php.Decl) bool {
	for _, key := range validatorKeys {
		for _, name := range expression.Variables(d.text(it, key)) {
			if name == parameter.Name {
				return true
			}
		}
	}
	return false
}
