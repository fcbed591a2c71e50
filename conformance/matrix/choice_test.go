package matrix

import (
	"hash/crc32"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/catalogue"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/php"
)

// samples varies each class around its simplest use that the real library accepts.
func (c *cell) samples(spelling php.Spelling) (all []sample) {
	var candidates [][]sample
	for _, bare := range c.bareSamples(spelling) {
		probes := append([]sample{bare.withRequired()}, bare.withRequired().variations(c.library)...)
		probes = slices.DeleteFunc(probes, func(s sample) bool { return !c.canWrite(s) })
		all = append(append(all, bare), probes...)
		if plain := slices.DeleteFunc(probes, func(s sample) bool { return !s.isPlain() }); len(plain) > 0 {
			candidates = append(candidates, plain)
		}
	}
	for _, base := range c.firstAccepted(candidates, spelling) {
		all = append(all, base.variations(c.library)...)
	}
	written := map[string]bool{}
	return slices.DeleteFunc(all, func(s sample) bool {
		isRepeated := written[s.String()]
		written[s.String()] = true
		return isRepeated || !c.canWrite(s) || c.isThinnedOut(s)
	})
}

// bareSamples returns each class of the library without arguments.
func (c *cell) bareSamples(spelling php.Spelling) (all []sample) {
	table := c.open(nil).Symbols()
	shelf := catalogue.Of(c.pkg)
	for _, name := range shelf.MetadataIn(c.namespace, shelf.Versions) {
		class := table.Signature(name)
		if class == nil || class.Outline || class.Abstract || php.NamespaceOf(name) != c.namespace {
			continue
		}
		if bare := (sample{class: class, name: php.ShortName(name), spelling: spelling}); c.canWrite(bare) {
			all = append(all, bare)
		}
	}
	return all
}

// isThinnedOut reports whether a recording does without the sample. It keeps what people write most, each excused
// sample, and a share of the rest. The text alone decides, so that a new sample does not displace others.
func (c *cell) isThinnedOut(s sample) bool {
	if !c.isRecorded || c.oneIn <= 1 || c.excuses.mentions(s) || c.isOrdinary(s) {
		return false
	}
	return crc32.ChecksumIEEE([]byte(s.spelling.String()+s.String()))%uint32(c.oneIn) != 0
}

// isOrdinary reports whether a sample is an annotation whose arguments have the types of their parameters.
// Its conversion tries the attribute.
func (c *cell) isOrdinary(s sample) bool {
	isOdd := func(arg argument) bool {
		if slices.Contains(c.valuesOf[s.name], arg.value) {
			return false
		}
		parameter := s.class.Parameter(arg.key)
		if parameter == nil {
			return arg.key != "" || arg.value != values[0]
		}
		return arg.value != valueFor(parameter.Type)
	}
	return s.spelling == php.Docblock && !slices.ContainsFunc(s.args, isOdd)
}

// isPlain reports whether a sample is fit to build on: its keys are parameters, and none takes an array of options.
func (s sample) isPlain() bool {
	return !slices.ContainsFunc(s.args, func(arg argument) bool {
		return s.class.Parameter(arg.key) == nil || s.class.TakesOptions(arg.key)
	})
}

// canWrite leaves out what PHP would not compile, which ends its whole run.
func (c *cell) canWrite(s sample) bool {
	if s.spelling == php.Docblock {
		return s.class.Annotation && !slices.Contains([]string{"Bool", "Float", "Int", "String"}, s.name)
	}
	isNested := func(arg argument) bool { return strings.Contains(arg.value, "@") }
	lacksNew := c.runtime.PHP.Version.Before(semver.Version{8, 1})
	return s.name != "ReadOnly" && !(lacksNew && slices.ContainsFunc(s.args, isNested))
}
