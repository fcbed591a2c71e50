// Package sensio decides which of SensioFrameworkExtraBundle's metadata may move to Symfony's own attributes.
// It reads the project's code, settings and templates, and changes nothing.
//
// Sensio works through the request's attributes, and Symfony through the controller's arguments, each at
// other moments of a request:
//
//	kernel.controller            Sensio's converters, then its Cache, which may answer 304
//	the arguments are resolved   MapEntity
//	kernel.controller_arguments  Symfony's IsGranted (20) and Cache (10); Sensio's Security, then its IsGranted (0)
//	kernel.view                  Sensio's Template (0), Symfony's Template (-128)
//
// So one annotation cannot be judged alone. Each action is looked at with all that applies to it, and gives
// refusals, and needs: "this moves only if that does".
package sensio

import (
	"cmp"
	"fmt"

	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// Moves reports whether a profile, which may be nil, moves Sensio's metadata to another library.
func Moves(profile *profiles.Profile) bool {
	return profile != nil && profile.OptIn && profile.Namespace == namespace
}

// Move is metadata on one declaration that can be spelled as Symfony's attributes. All other metadata stays.
type Move struct{ Source []*php.Annotation }

// Verdict says which moves would change what the application does.
type Verdict struct {
	Refusals map[*Move]*refusal.Reason
	// Together holds pairs of the other moves, of which one must not be made without the other.
	Together [][2]*Move
}

// need says that one move is right only with another. on is nil for metadata that stays anyway.
type need struct {
	move, on *Move
	why      *refusal.Reason
}

// judge holds the work of one verdict.
type judge struct {
	job      *job.Job
	table    *symbols.Table
	settings appSettings
	code     *ownCode
	moveOf   map[*php.Annotation]*Move
	items    map[*php.Decl][]*item

	refusals map[*Move]*refusal.Reason
	needs    []need
	// converters holds the first converter of each move that has any, and obstacles what speaks against
	// switching off auto_convert, which they all need.
	converters []*item
	obstacles  []obstacle
}

// Judge looks at every action of the project, since a move may depend on code in any file.
func Judge(j *job.Job, moves []*Move) Verdict {
	d := &judge{
		job:      j,
		table:    j.Symbols(),
		settings: readSettings(j),
		moveOf:   map[*php.Annotation]*Move{},
		items:    map[*php.Decl][]*item{},
		refusals: map[*Move]*refusal.Reason{},
	}
	for _, move := range moves {
		for _, a := range move.Source {
			d.moveOf[a] = move
		}
	}
	files := wholeFiles(j, moves)
	actions := d.actionsIn(files)
	d.code = d.searchCode(files, actions)
	for _, move := range moves {
		d.judgeAlone(move)
	}
	for _, a := range actions {
		d.judgeChecks(a)
		d.judgeCache(a)
		d.judgeTemplate(a)
		d.judgeConverters(a)
	}
	d.noteUnreadControllers(files)
	d.settle()
	return Verdict{Refusals: d.refusals, Together: d.together()}
}

// wholeFiles returns the application's files with their code; a test's voters and listeners serve no visitor.
// Of those without metadata, the job has only outlines.
func wholeFiles(j *job.Job, moves []*Move) (files []*php.File) {
	hasMoves := map[*php.File]bool{}
	for _, move := range moves {
		hasMoves[move.Source[0].Decl.File] = true
	}
	for _, file := range j.Files {
		if !j.Project.IsProjectFile(file.Path) || j.Project.IsTestFile(file.Path) && !hasMoves[file] {
			continue
		}
		if !file.Outline {
			files = append(files, file)
		} else if whole, err := j.Project.File(file.Path); err == nil {
			files = append(files, whole)
		}
	}
	return files
}

func (d *judge) isMoving(move *Move) bool { return move != nil && d.refusals[move] == nil }

// refuse leaves the item, unless it stays already. The message goes on from its name.
func (d *judge) refuse(it *item, message, help string) {
	if d.isMoving(it.move) {
		d.refusals[it.move] = refusal.Of(it.Annotation, ": %s", message).Advise(help)
	}
}

// require lets the item move only if the other does. otherwise says what would happen.
func (d *judge) require(it, other *item, otherwise string) {
	if it.move == nil || it.move == other.move {
		return
	}
	why := refusal.Of(it.Annotation, " can move only together with %s, which stays: %s", d.named(other), otherwise)
	d.needs = append(d.needs, need{move: it.move, on: other.move, why: why.Advise(d.helpToMove(other))})
}

func (d *judge) helpToMove(it *item) string {
	switch {
	case !it.isSensios():
		return fmt.Sprintf("replace %s by hand, and run this again", it)
	case !d.job.Covers(it.Decl.File):
		return "migrate " + d.job.Display(it.Decl.File.Path) + " in the same run"
	}
	return fmt.Sprintf("follow the advice for %s, and run this again", it)
}

// named returns an item's name with its place.
func (d *judge) named(it *item) string { return it.String() + " at " + d.job.PlaceOf(it.Annotation) }

// settle refuses each move that needs one which stays, until no more follow.
func (d *judge) settle() {
	for count := -1; count != len(d.refusals); {
		count = len(d.refusals)
		for _, n := range d.needs {
			if d.isMoving(n.move) && !d.isMoving(n.on) {
				d.refusals[n.move] = n.why
			}
		}
		// The needs have the more exact reasons, so they go first.
		if count == len(d.refusals) {
			d.refuseForAutoConvert()
		}
	}
}

// together returns what must not be parted, should a later stage leave one of the moves.
func (d *judge) together() (pairs [][2]*Move) {
	for _, n := range d.needs {
		if d.isMoving(n.move) {
			pairs = append(pairs, [2]*Move{n.move, n.on})
		}
	}
	if !d.settings.mustSwitch() {
		return pairs
	}
	var first *Move
	for _, it := range d.converters {
		if d.isMoving(it.move) {
			first = cmp.Or(first, it.move)
			pairs = append(pairs, [2]*Move{first, it.move})
		}
	}
	if first == nil {
		return pairs
	}
	for _, o := range d.obstacles {
		pairs = append(pairs, [2]*Move{first, o.unless})
	}
	return pairs
}
