package selfcheck

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/php"
)

const (
	// typedTag matches a tag that a type follows. The first group is set if types may fill the whole line.
	typedTag = `@(?:(?:psalm|phpstan|phan)-)?(?:` +
		`(method|template(?:-covariant|-contravariant)?|type|import-type|assert[a-z-]*)|` +
		`var|param(?:-out)?|return|throws|property(?:-read|-write)?|mixin|see|uses|` +
		`(?:template-|require-)?(?:extends|implements|use))[ \t]+`
	// typeWord takes in what makes a word no class name: the "$" of a variable, a "::" before it, a hyphen.
	typeWord = `(?:\$|::)?[\w\\\x{80}-\x{10FFFF}-]+`
)

// whyTypeChanges finds a type in a comment, such as "@var Assert\Foo", that the new imports resolve otherwise.
func (p filePair) whyTypeChanges(going []php.Span) *refusal.Reason {
	rebound := reboundAliases(p.Before, p.after)
	if len(rebound) == 0 {
		return nil
	}
	for _, comment := range p.Before.Comments {
		holdsComment := func(scope *php.Scope) bool { return scope.Span.Contains(comment.Span.Start) }
		place := slices.IndexFunc(p.Before.Scopes, holdsComment)
		text := p.Before.Text(comment.Span)
		hasWord := func(alias string) bool { return strings.Contains(text, alias) }
		mayMatter := slices.ContainsFunc(rebound, hasWord) || strings.Contains(text, `\`)
		if place < 0 || !mayMatter {
			continue
		}
		for _, span := range typeNames(blanked(p.Before, comment.Span, going)) {
			at := php.Span{Start: comment.Span.Start + span.Start, End: comment.Span.Start + span.End}
			if why := p.whyNameChanges(at, place, rebound); why != nil {
				return why
			}
		}
	}
	return nil
}

// whyNameChanges resolves one name of a type in the old and the new scope at that place.
func (p filePair) whyNameChanges(at php.Span, place int, rebound []string) *refusal.Reason {
	name := p.Before.Text(at)
	alias, rest := php.SplitAlias(name)
	// A word in another case is no use of the import: "array{id: int}" does not name the class Id.
	isUse := slices.Contains(rebound, name) || rest != "" && hasAlias(rebound, name)
	if !isUse {
		return nil
	}
	old := p.Before.Scopes[place]
	current := p.after.Scopes[place]
	was := old.Resolve(name, old.Span.End)
	is := current.Resolve(name, current.Span.End)
	// A name with neither an import nor a class had no meaning to lose.
	hadMeaning := old.Import(php.ImportClass, alias, old.Span.End) != nil || p.table.Class(was) != nil
	if !hadMeaning || strings.EqualFold(was, is) {
		return nil
	}
	return refusal.At(at, "after converting this file, %s would mean %s and not %s", name, is, was)
}

// typeNames returns where the words of a comment's types are.
func typeNames(comment string) (spans []php.Span) {
	for _, tag := range profiles.Pattern(typedTag).FindAllStringSubmatchIndex(comment, -1) {
		start := tag[1]
		fillsLine := tag[2] >= 0
		text := leadingType(comment[start:], fillsLine)
		for _, word := range profiles.Pattern(typeWord).FindAllStringIndex(text, -1) {
			spans = append(spans, php.Span{Start: start + word[0], End: start + word[1]})
		}
	}
	return spans
}

// leadingType cuts off the description after a type. A type may have spaces in it: "array<int, A> | B".
func leadingType(text string, fillsLine bool) string {
	depth := 0
	for i, char := range text {
		switch char {
		case '<', '(', '{', '[':
			depth++
		case '>', ')', '}', ']':
			depth--
		case '@':
			return text[:i]
		case '\r', '\n':
			if depth <= 0 {
				return text[:i]
			}
		case ' ', '\t':
			if depth <= 0 && !fillsLine && !isJoined(text[:i], text[i:]) {
				return text[:i]
			}
		}
	}
	return text
}

// isJoined reports whether an operator stands beside the white space between two texts.
func isJoined(left, right string) bool {
	left = strings.TrimRight(left, " \t")
	right = strings.TrimLeft(right, " \t")
	return strings.TrimRight(left, "|&:") != left || strings.TrimLeft(right, "|&") != right
}
