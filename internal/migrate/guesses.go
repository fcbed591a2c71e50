package migrate

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/migrate/plan"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/readers"
	"github.com/annolint/annolint/php"
)

// Without a "type:", Symfony picks a mapping's driver by searching its files for a pattern.
// #[UniqueEntity] beside an @ORM\Entity that stays would make it pick the attribute driver.

// guesses returns the guessed mappings that look at a file which this attempt changes.
func (a *attempt) guesses() []readers.Guess {
	texts := map[string]string{}
	for _, file := range a.files {
		if file.text != file.file.Source {
			texts[file.file.Path] = file.text
		}
	}
	return a.job.Readers.Guesses(texts)
}

// convertsMapped reports whether the attempt converts the metadata that the mapping's driver reads.
func (a *attempt) convertsMapped(guess readers.Guess) bool {
	return slices.ContainsFunc(a.plan.Groups, func(g *plan.Group) bool {
		isMapped := g.Library.Name == guess.Profile && discover.Within(g.Decl.File.Path, guess.Dir)
		return isMapped && a.decision.Converts(g)
	})
}

// refuseFlips returns the groups whose new text would change the driver of a mapping that itself stays.
func (a *attempt) refuseFlips() plan.Refusals {
	refused := plan.Refusals{}
	for _, guess := range a.guessed {
		if guess.Before == guess.After || a.convertsMapped(guess) {
			continue
		}
		at := guess.Place()
		const format = ` would make Symfony guess the %s driver for the mapping %s, which needs the %s driver (%s:%d)`
		why := fmt.Sprintf(format, guess.After, guess.Name, guess.Before, a.job.Display(at.Path), at.Line)
		help := `add "type: ` + guess.Before + `" to that mapping, or convert the mapping in the same run`
		for _, file := range a.files {
			for _, g := range suspectsIn(file, guess) {
				refused[g] = refusal.Of(g.Source[0], "%s", why).Advise(help)
			}
		}
	}
	return refused
}

// suspectsIn returns the groups of a file that change what the guess makes of it.
func suspectsIn(file *printedFile, guess readers.Guess) (suspects []*plan.Group) {
	source := file.file
	if !guess.Scans(source.Path) || guess.Vote(source.Source) == guess.Vote(file.text) {
		return nil
	}
	for _, g := range file.converting {
		if slices.ContainsFunc(g.Source, func(a *php.Annotation) bool { return couldVote(guess, a) }) {
			suspects = append(suspects, g)
		}
	}
	if len(suspects) == 0 {
		return file.converting
	}
	return suspects
}

// couldVote reports whether the metadata's text would match the pattern as an attribute at the start of a line.
func couldVote(guess readers.Guess, a *php.Annotation) bool {
	text := strings.Join(strings.Fields(a.Decl.File.Text(a.Span)), " ")
	return a.Decl.IsClassLike() && guess.Vote("#["+text+"]") != ""
}

// guessSteps asks for a type where the mapping converts and Symfony would go on guessing the old driver.
func (a *attempt) guessSteps(profile *profiles.Profile) (steps []Step) {
	wanted := a.job.To.String()
	for _, guess := range a.guessed {
		if guess.Profile != profile.Name || guess.After == wanted || !a.convertsMapped(guess) {
			continue
		}
		const format = `add "type: %s" to the mapping %s in the same commit, or Symfony guesses the %s driver`
		at := guess.Place()
		advice := fmt.Sprintf(format, wanted, guess.Name, guess.After)
		steps = append(steps, Step{Library: profile.Title, Advice: advice, Path: at.Path, Line: at.Line})
	}
	return steps
}
