package migrate

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/migrate/plan"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/readers"
	"github.com/annolint/annolint/php"
)

// Without a "type:", Symfony picks a mapping's driver by searching its files for a pattern.
// #[UniqueEntity] beside an @ORM\Entity that stays would make it pick the attribute driver.

// guesses returns the guessed mappings that concern a file which this attempt changes.
func (a *attempt) guesses() []mappedGuess {
	var guesses []readers.Guess
	texts := map[string]string{}
	// The pattern depends on the version of Symfony, which may differ between the applications of a repository.
	var views []*project.Project
	paths := map[*project.Project][]string{}
	for _, file := range a.files {
		if file.text == file.file.Source {
			continue
		}
		texts[file.file.Path] = file.text
		view := a.job.ViewOf(file.file)
		if paths[view] == nil {
			views = append(views, view)
		}
		paths[view] = append(paths[view], file.file.Path)
	}
	for _, view := range views {
		guesses = append(guesses, a.job.Readers.Guesses(view, paths[view], texts)...)
	}
	return a.withGroups(guesses)
}

// mappedGuess is a guess with the groups that its mapping's driver reads.
type mappedGuess struct {
	readers.Guess
	groups []*plan.Group
}

func (a *attempt) withGroups(guesses []readers.Guess) (mapped []mappedGuess) {
	if len(guesses) == 0 {
		return nil
	}
	byPath := map[string][]*plan.Group{}
	for _, g := range a.plan.Groups {
		byPath[g.Decl.File.Path] = append(byPath[g.Decl.File.Path], g)
	}
	paths := slices.Sorted(maps.Keys(byPath))
	for _, guess := range guesses {
		one := mappedGuess{Guess: guess}
		for _, path := range guess.HeldAmong(paths) {
			for _, g := range byPath[path] {
				if g.Library.Name == guess.Profile {
					one.groups = append(one.groups, g)
				}
			}
		}
		mapped = append(mapped, one)
	}
	return mapped
}

// convertsMapped reports whether the attempt converts the metadata that the mapping's driver reads.
func (a *attempt) convertsMapped(guess mappedGuess) bool {
	return slices.ContainsFunc(guess.groups, a.decision.Converts)
}

// mayFlip reports whether the mapping can do with the driver for the new spelling.
func (a *attempt) mayFlip(guess mappedGuess) bool {
	if !a.convertsMapped(guess) {
		return false
	}
	// --keep promises that nothing changes for any reader, and so adds attributes that no reader was asked about.
	return !a.job.Keep || !slices.ContainsFunc(guess.groups, a.needsOldDriver)
}

func (a *attempt) needsOldDriver(g *plan.Group) bool {
	if !a.decision.Converts(g) {
		return g.Fresh != nil
	}
	return slices.ContainsFunc(g.Source, func(source *php.Annotation) bool {
		question := readers.Question{Annotation: source, View: a.job.ViewOf(g.Decl.File), To: a.job.To}
		return a.job.Readers.Judge(question).Objection != nil
	})
}

// refuseFlips returns the groups whose new text would change the driver of metadata that itself stays.
func (a *attempt) refuseFlips() plan.Refusals {
	refused := plan.Refusals{}
	printed := map[string]*printedFile{}
	for _, file := range a.files {
		printed[file.file.Path] = file
	}
	for _, guess := range a.guessed {
		flips := guess.Fault != nil || guess.Before != guess.After
		if !flips || a.mayFlip(guess) {
			continue
		}
		why, help := a.describeFlip(guess)
		for _, path := range mayFlipBy(guess) {
			for _, g := range suspectsIn(printed[path], guess) {
				refused[g] = refusal.Of(g.Source[0], "%s", why).Advise(help)
			}
		}
	}
	if len(refused) == 0 {
		return a.refuseStranding()
	}
	return refused
}

func (a *attempt) describeFlip(guess mappedGuess) (why, help string) {
	at := a.describePlace(guess.Place())
	if guess.Fault != nil {
		const format = " may change the driver that Symfony guesses for a mapping, and the mappings are not known: %s%s"
		return fmt.Sprintf(format, guess.Fault.Message, at), "correct that first"
	}
	const format = " would make Symfony guess the %s driver for the mapping %s, which needs the %s driver%s"
	why = fmt.Sprintf(format, guess.After, guess.Name, guess.Before, at)
	help = howToSetType(guess, guess.Before)
	if !a.convertsMapped(guess) {
		help += ", or convert the mapping in the same run"
	}
	return why, help
}

// describePlace returns " (path:line)", or "" for no place.
func (a *attempt) describePlace(at readers.Place) string {
	if at.Path == "" {
		return ""
	}
	return fmt.Sprintf(" (%s:%d)", a.job.Display(at.Path), at.Line)
}

func howToSetType(guess mappedGuess, typ string) string {
	if guess.IsAutomatic {
		return fmt.Sprintf(`add "%s: { type: %s }" under "mappings" beside auto_mapping`, guess.Name, typ)
	}
	return fmt.Sprintf(`add "type: %s" to the mapping %s`, typ, guess.Name)
}

// mayFlipBy returns the changed files that the guess scans. If that is not known, it adds those with mapped classes.
func mayFlipBy(guess mappedGuess) []string {
	paths := slices.Clone(guess.Scanned)
	for _, g := range guess.groups {
		if guess.Fault != nil && g.Fresh != nil {
			paths = append(paths, g.Decl.File.Path)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(paths)))
}

// suspectsIn returns the groups of a file that change what the guess makes of it.
// The file is nil if it is not in the run.
func suspectsIn(file *printedFile, guess mappedGuess) (suspects []*plan.Group) {
	if file == nil || guess.Vote(file.file.Source) == guess.Vote(file.text) {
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
func couldVote(guess mappedGuess, a *php.Annotation) bool {
	text := strings.Join(strings.Fields(a.Decl.File.Text(a.Span)), " ")
	return a.Decl.IsClassLike() && guess.Vote("#["+text+"]") != ""
}

// wrongGuesses returns the mappings that convert, and for which Symfony would go on guessing the old driver.
func (a *attempt) wrongGuesses(profile *profiles.Profile) []mappedGuess {
	return slices.DeleteFunc(slices.Clone(a.guessed), func(guess mappedGuess) bool {
		isWrong := guess.Fault == nil && guess.After != a.job.To.String()
		return guess.Profile != profile.Name || !isWrong || !a.convertsMapped(guess)
	})
}

// guessSteps asks for a type for each of those.
func (a *attempt) guessSteps(profile *profiles.Profile) (steps []Step) {
	wanted := a.job.To.String()
	for _, guess := range a.wrongGuesses(profile) {
		at := guess.Place()
		advice := howToSetType(guess, wanted) + " in the same commit, or Symfony guesses the " + guess.After + " driver"
		steps = append(steps, Step{Library: profile.Title, Advice: advice, Path: at.Path, Line: at.Line})
	}
	return steps
}

// driversOf returns the choices that decide in which spelling a group is read.
func (a *attempt) driversOf(g *plan.Group) []readers.Driver {
	if len(g.Source) == 0 {
		return nil
	}
	return a.job.Readers.Drivers(a.job.ViewOf(g.Decl.File), g.Source[0])
}

// convertingByDriver returns, for each driver, the first group of a library that converts.
func (a *attempt) convertingByDriver(profile *profiles.Profile) map[readers.Driver]*plan.Group {
	firsts := map[readers.Driver]*plan.Group{}
	for _, g := range a.plan.Groups {
		if g.Profile != profile || !a.decision.Converts(g) {
			continue
		}
		for _, driver := range a.driversOf(g) {
			if firsts[driver] == nil {
				firsts[driver] = g
			}
		}
	}
	return firsts
}

// staying returns the project's groups of a library that remain only in the old spelling.
func (a *attempt) staying(profile *profiles.Profile) (groups []*plan.Group) {
	for _, g := range a.plan.Groups {
		stays := g.Profile == profile && g.Fresh != nil && !a.decision.Converts(g)
		if stays && a.job.Project.IsProjectFile(g.Decl.File.Path) {
			groups = append(groups, g)
		}
	}
	return groups
}

// refuseStranding finds a driver that must be switched for what converts, and that also reads something that stays.
// A mapping of src/ has one driver for src/Blog and src/Shop. One refusal holds back the rest of its library.
func (a *attempt) refuseStranding() plan.Refusals {
	refused := plan.Refusals{}
	if a.job.Partial || a.job.Keep {
		return refused
	}
	for _, profile := range a.plan.Profiles {
		if profile.Both != profiles.BothBySetting {
			continue
		}
		if g, why := a.firstStranding(profile); g != nil {
			refused[g] = why
		}
	}
	return refused
}

func (a *attempt) firstStranding(profile *profiles.Profile) (*plan.Group, *refusal.Reason) {
	staying := a.staying(profile)
	if len(staying) == 0 {
		return nil, nil
	}
	converting := a.convertingByDriver(profile)
	for _, left := range staying {
		for _, driver := range a.driversOf(left) {
			g := converting[driver]
			if g == nil || !driver.Sight.Has(a.job.To.Other()) {
				continue
			}
			const format = " is read in the same spelling as %s at %s, which this run does not convert%s"
			why := refusal.Of(g.Source[0], format, left.Fresh, a.job.PlaceOf(left.Fresh), a.describePlace(driver.Place))
			return g, why.Advise("migrate both in one run, or pass --partial")
		}
	}
	return nil, nil
}
