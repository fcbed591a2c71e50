package matrix

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/php"
)

// observation is what the real library makes of one class. In its values, PHP's lists are maps too.
type observation struct {
	Throws string `json:"throws,omitempty"`
	// Objects holds the metadata objects, and Mapping what a mapper's driver builds from them, or "throws".
	Objects any `json:"objects,omitempty"`
	Mapping any `json:"mapping,omitempty"`
}

func nameOf(place int) string { return fmt.Sprintf("Sample%d", place) }

func (c *cell) treeOf(samples []sample) tree {
	files := tree{}
	for i, s := range samples {
		files[nameOf(i)] = s.source(c.library, nameOf(i))
	}
	return files
}

// run has the real library read the files.
func (c *cell) run(files tree, spelling php.Spelling) map[string]observation {
	if len(files) == 0 {
		return nil
	}
	input := struct {
		Files    tree   `json:"files"`
		Spelling string `json:"spelling"`
		Mapper   string `json:"mapper"`
	}{files, spelling.String(), c.mapper}
	if c.onlyLints != nil {
		input.Mapper = ""
	}
	return phptest.RunOn[map[string]observation](c.t, c.runtime, "testdata/observe.php", input)
}

// observe returns the library's answer to each file. The files are some of the samples, in either spelling.
func (c *cell) observe(samples []sample, files tree, spelling php.Spelling) map[string]observation {
	if !c.isRecorded {
		return c.run(files, spelling)
	}
	var names []string
	var bases []observation
	var cases []phptest.Case[[]string]
	baseDigests := map[string]string{}
	for class, base := range c.bases {
		baseDigests[class] = phptest.Digest([]any{base, c.mapper, bindingErrors.String()})
	}
	for i, s := range samples {
		name := nameOf(i)
		if files[name] == "" {
			continue
		}
		names = append(names, name)
		bases = append(bases, c.bases[s.name])
		input := []string{strings.Replace(files[name], name, "Sample", 1), spelling.String(), baseDigests[s.name]}
		cases = append(cases, phptest.Case[[]string]{Name: s.name, Input: input})
	}
	answers := phptest.AskAll(c.t, c.runtime, cases, func() (answers []observation) {
		seen := c.run(files, spelling)
		for i, name := range names {
			answers = append(answers, seen[name].shortened(bases[i]))
		}
		return answers
	})
	seen := map[string]observation{}
	for i, name := range names {
		seen[name] = answers[i].restored(bases[i])
	}
	return seen
}

// accepted is the first of a class's samples that the library accepts, or -1.
type accepted struct {
	Place int `json:"first"`
	observation
}

// firstAccepted returns, for each list that has one, the first sample that the library accepts.
func (c *cell) firstAccepted(candidates [][]sample, spelling php.Spelling) (bases []sample) {
	var cases []phptest.Case[[]string]
	for _, samples := range candidates {
		texts := []string{spelling.String(), c.mapper, samples[0].source(c.library, "Sample")}
		for _, s := range samples[1:] {
			texts = append(texts, s.String())
		}
		cases = append(cases, phptest.Case[[]string]{Name: "simplest " + samples[0].name, Input: texts})
	}
	answers := phptest.AskAll(c.t, c.runtime, cases, func() []accepted { return c.search(candidates, spelling) })
	for i, answer := range answers {
		if answer.Place < 0 {
			continue
		}
		base := candidates[i][answer.Place]
		bases = append(bases, base)
		if _, isKnown := c.bases[base.name]; !isKnown {
			c.bases[base.name] = answer.observation
		}
	}
	return bases
}

// search tries the first sample of each list, and the others only where that one throws.
func (c *cell) search(candidates [][]sample, spelling php.Spelling) []accepted {
	var firsts []sample
	for _, samples := range candidates {
		firsts = append(firsts, samples[0])
	}
	seen := c.run(c.treeOf(firsts), spelling)
	found := make([]accepted, len(candidates))
	for i, samples := range candidates {
		found[i] = accepted{0, seen[nameOf(i)]}
		if found[i].Throws != "" {
			found[i] = firstWithoutThrow(c.run(c.treeOf(samples), spelling))
		}
	}
	return found
}

func firstWithoutThrow(seen map[string]observation) accepted {
	for place := range len(seen) {
		if one := seen[nameOf(place)]; one.Throws == "" {
			return accepted{place, one}
		}
	}
	return accepted{Place: -1}
}

// shortened returns what a recording keeps: the kind of error, or where the values differ from those of the base.
func (o observation) shortened(base observation) observation {
	if o.Throws != "" {
		class, _, _ := strings.Cut(o.Throws, ":")
		return observation{Throws: strings.TrimSpace(php.ShortName(class) + " " + bindingErrors.FindString(o.Throws))}
	}
	return observation{Objects: patchFrom(base.Objects, o.Objects), Mapping: patchFrom(base.Mapping, o.Mapping)}
}

func (o observation) restored(base observation) observation {
	if o.Throws != "" {
		return o
	}
	return observation{Objects: patched(base.Objects, o.Objects), Mapping: patched(base.Mapping, o.Mapping)}
}

// patchFrom returns the JSON merge patch that turns the base into the value.
func patchFrom(base, value any) any {
	baseMap, isBaseMap := base.(map[string]any)
	valueMap, isMap := value.(map[string]any)
	if !isBaseMap || !isMap {
		return value
	}
	patch := map[string]any{}
	for _, key := range slices.Concat(slices.Collect(maps.Keys(baseMap)), slices.Collect(maps.Keys(valueMap))) {
		if !reflect.DeepEqual(baseMap[key], valueMap[key]) {
			patch[key] = patchFrom(baseMap[key], valueMap[key])
		}
	}
	return patch
}

func patched(base, patch any) any {
	baseMap, isBaseMap := base.(map[string]any)
	patchMap, isMap := patch.(map[string]any)
	if !isBaseMap || !isMap {
		return patch
	}
	value := maps.Clone(baseMap)
	for key, change := range patchMap {
		value[key] = patched(baseMap[key], change)
		if change == nil {
			delete(value, key)
		}
	}
	return value
}
