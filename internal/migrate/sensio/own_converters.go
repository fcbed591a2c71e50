package sensio

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/annolint/annolint/php"
)

const converterNamespace = `Sensio\Bundle\FrameworkExtraBundle\Request\ParamConverter`

// ownConverter is a converter of the project's, which may be asked before Doctrine's.
type ownConverter struct {
	place string
	scope
}

// scope is the classes and the names of parameters that a converter is for.
type scope struct {
	classes, names []string
	// isUnclear is true if its supports() does not show that.
	isUnclear bool
}

func (d *judge) converterIn(class *php.Decl) (own ownConverter, isConverter bool) {
	bases := []string{"ParamConverterInterface", "DoctrineParamConverter", "DateTimeParamConverter"}
	buildsOn := func(name string) bool { return d.table.BuildsOn(class, converterNamespace+`\`+name) }
	if class.Kind != php.Class || !slices.ContainsFunc(bases, buildsOn) {
		return own, false
	}
	own.place = d.job.Place(class.File, class.NameSpan.Start)
	if class.Modifiers&php.Abstract != 0 {
		return own, true
	}
	own.isUnclear = !buildsOn("DateTimeParamConverter")
	for _, base := range d.table.Lineage(class) {
		if supports := base.Method("supports"); supports != nil {
			own.scope = scopeOf(supports)
			break
		}
	}
	return own, true
}

var (
	nameTest = regexp.MustCompile(`['"](\w+)['"] ===? \$\w+ -> getName \( \)|getName \( \) ===? ['"](\w+)['"]`)
	nullTest = regexp.MustCompile(`(?i)null !==? |!==? null`)
	// namedOnly matches the supports() of a converter that must be asked for with "converter".
	namedOnly = regexp.MustCompile(`^\{ return [^;|]*(=== \$\w+ -> getConverter \( \)|getConverter \( \) ===)[^;|]*; \}$`)
)

// scopeOf reads a supports(). The scope is unclear if that names nothing, or names something as an exception.
func scopeOf(supports *php.Decl) (s scope) {
	body := wordsIn(supports)
	if namedOnly.MatchString(body.String()) {
		return s
	}
	start := 0
	for end, w := range body {
		if !w.is(";") {
			continue
		}
		classes := classesNamed(body[start:end], supports)
		statement := nullTest.ReplaceAllString(body[start:end].String(), "")
		start = end
		names := nameTest.FindAllStringSubmatch(statement, -1)
		count := len(classes) + len(names)
		if count == 0 {
			continue
		}
		isNegated := strings.Contains(statement, "!")
		rejects := strings.HasSuffix(strings.ToLower(statement), "return false")
		hasOtherWay := !rejects && count <= strings.Count(statement, "||")
		if isNegated != rejects || hasOtherWay {
			return scope{isUnclear: true}
		}
		s.classes = append(s.classes, classes...)
		for _, match := range names {
			s.names = append(s.names, match[1]+match[2])
		}
	}
	s.isUnclear = len(s.classes)+len(s.names) == 0
	return s
}

func classesNamed(code words, method *php.Decl) (classes []string) {
	for i, w := range code {
		if class := code.classAt(i, method); class != "" {
			classes = append(classes, class)
		} else if text := w.literal(); strings.Contains(text, `\`) && php.IsClassName(text) {
			classes = append(classes, strings.TrimPrefix(text, `\`))
		}
	}
	return classes
}

// ownConverterFor returns a converter that may take a parameter of that class, which may be "", or nil.
func (d *judge) ownConverterFor(parameter *php.Decl, class string) *ownConverter {
	isSupported := func(name string) bool {
		return class != "" && (strings.EqualFold(name, class) || d.table.BuildsOn(d.table.Decl(class), name))
	}
	for _, own := range d.code.converters {
		if own.isUnclear || slices.Contains(own.names, parameter.Name) || slices.ContainsFunc(own.classes, isSupported) {
			return &own
		}
	}
	return nil
}

func (own *ownConverter) differenceFor(name string) difference {
	const format = "the converter at %s may be the one that gives $%s, and Symfony would not run it"
	diff := difference{
		message: fmt.Sprintf(format, own.place, name),
		help:    `replace that converter with a value resolver; or, if Doctrine's is meant, add converter="doctrine.orm"`,
	}
	if own.isUnclear {
		diff.help = "have its supports() name what it is for, as in: return Post::class === $configuration->getClass()"
		diff.isAboutConverter = true
	}
	return diff
}
