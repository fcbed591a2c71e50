package sensio

import (
	"regexp"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/php"
)

const voterNamespace = `Symfony\Component\Security\Core\Authorization\Voter`

// ownVoter is a voter that may not abstain on an Expression. Sensio evaluates an expression itself,
// but Symfony puts it to the vote of all voters.
type ownVoter struct {
	place, help string
	// needsSubject is true if it decides by the subject alone whether to vote.
	needsSubject bool
}

// voterIn returns the class as such a voter, or nothing.
func (d *judge) voterIn(class *php.Decl) []ownVoter {
	isVoter := slices.ContainsFunc([]string{"Voter", "VoterInterface", "CacheableVoterInterface"}, func(name string) bool {
		return d.table.BuildsOn(class, voterNamespace+`\`+name)
	})
	if !isVoter {
		return nil
	}
	if vote := class.Method("vote"); vote != nil && !strings.Contains(wordsIn(vote).String(), "is_string") {
		const help = "have its vote() abstain first of all, unless is_string() holds for an attribute"
		return []ownVoter{{place: d.job.Place(class.File, vote.NameSpan.Start), help: help}}
	}
	supports := class.Method("supports")
	if supports == nil || supports.Body.Empty() || len(supports.Members) < 2 {
		return nil
	}
	place := d.job.Place(class.File, supports.NameSpan.Start)
	body := wordsIn(supports)
	uses := func(parameter *php.Decl) bool {
		return slices.ContainsFunc(body, func(w word) bool { return w.text == "$"+parameter.Name })
	}
	attribute := supports.Members[0]
	switch {
	case !uses(attribute):
		const help = "have its supports() return false for attributes that it does not know"
		return []ownVoter{{place: place, help: help, needsSubject: uses(supports.Members[1])}}
	case classdef.TypeOf(attribute) != "string" && mayFailOnObject(body.String(), attribute):
		return []ownVoter{{place: place, help: "declare $" + attribute.Name + " of its supports() as a string"}}
	}
	return nil
}

// mayFailOnObject reports whether code uses a parameter as a key, or under strict types in more than a comparison.
func mayFailOnObject(code string, parameter *php.Decl) bool {
	name := `\$` + regexp.QuoteMeta(parameter.Name) + `\b`
	if strings.Contains(code, "is_string") {
		return false
	}
	if regexp.MustCompile(`(\[|array_key_exists \() ` + name).MatchString(code) {
		return true
	}
	compared := regexp.MustCompile(`(in_array \(|[=!]==?) ` + name + `|` + name + ` [=!]=`)
	return parameter.File.StrictTypes && regexp.MustCompile(name).MatchString(compared.ReplaceAllString(code, ""))
}

func (d *judge) refuseForVoter(it *item) {
	for _, voter := range d.code.voters {
		// Several arguments are passed as an array, and a voter that asks for a class abstains on that.
		if !voter.needsSubject || len(d.subjectsOf(it)) == 1 {
			d.refuse(it, "Symfony shows an expression to every voter, and that at "+voter.place+" may not abstain",
				voter.help)
		}
	}
}
