package readers

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/readers/settings"
	"github.com/annolint/annolint/internal/readers/symfony"
	"github.com/annolint/annolint/php"
)

// state is how a reader is set up in one environment, or for one directory.
type state struct {
	sight profiles.Sight
	// node is the setting. It is nil where a default holds.
	node *settings.Node
	// value is what the setting says, and dirs where it applies. Without dirs, it applies everywhere.
	value string
	dirs  []string
	// isGuessed is true for a mapping without a type, whose driver follows what its files look like.
	isGuessed bool
	// fault is set when the setting cannot be understood.
	fault *settings.Fault
	// defaultIn is the application in which the setting has its default, or nil.
	defaultIn *symfony.App
}

// statesOf returns how the reader is set up for a file. A reader without settings has one state, which sees both.
func (m *Model) statesOf(e entry, view *project.Project, path string) (states []state) {
	var all []state
	for _, set := range m.stateSetsOf(e, view, path) {
		all = append(all, set.covering(path)...)
	}
	for _, s := range all {
		// Without the package, only a setting that is really there shows the reader.
		if e.isInstalled || s.node != nil {
			states = append(states, s)
		}
	}
	if len(states) == 0 && e.isInstalled && (e.Switch == nil || len(all) == 0) {
		return []state{{sight: profiles.SeesBoth}}
	}
	return states
}

// switchFor returns the change that makes a reader, so set up, see the new spelling.
func (e entry) switchFor(q Question, s state) Switch {
	value := e.valueFor(q.To)
	change := Switch{Place: placeOf(s.node), Node: s.node, Value: value, App: s.defaultIn, reader: e, view: q.View}
	change.Advice = strings.NewReplacer("$old", s.value, "$new", value).Replace(e.step())
	if e.Switch != nil {
		change.Key = e.Switch.Keys[0]
		change.KeepsOld = e.Switch.SightOf(value).Has(q.To.Other())
	}
	return change
}

// ask adds what one reader makes of the new spelling to the verdict.
func (m *Model) ask(e entry, q Question, verdict *Verdict) {
	verdict.Switches = append(verdict.Switches, floorSteps(e, q)...)
	for _, s := range m.statesOf(e, q.View, q.Decl.File.Path) {
		verdict.Objection = m.objection(e, q, s)
		if verdict.Objection != nil {
			return
		}
		if s.node == nil && s.defaultIn != nil && s.sight.Has(q.To.Other()) && !s.sight.Has(q.To) {
			verdict.Switches = append(verdict.Switches, e.switchFor(q, s))
			verdict.Located = true
			continue
		}
		if s.node == nil || s.fault != nil {
			m.noteFixedSight(e, q, verdict)
			continue
		}
		verdict.Located = verdict.Located || e.Step != ""
		seesOld := s.sight.Has(q.To.Other())
		seesNew := s.sight.Has(q.To)
		if seesOld && !seesNew && !s.isGuessed {
			verdict.Switches = append(verdict.Switches, e.switchFor(q, s))
		}
		if seesNew && !seesOld {
			sleeper := Sleeper{Place: placeOf(s.node), Reader: e.Name, Dir: m.project.Composer.Root}
			if len(s.dirs) == 1 {
				sleeper.Dir = s.dirs[0]
			}
			verdict.Sleepers = append(verdict.Sleepers, sleeper)
		}
	}
}

// noteFixedSight is for a reader that sees one spelling for another reason than a setting, such as its version.
func (m *Model) noteFixedSight(e entry, q Question, verdict *Verdict) {
	switch {
	case e.Step != "" && !e.Sees.Has(q.To):
		verdict.Switches = append(verdict.Switches, Switch{Advice: e.Step})
	case e.Step == "" && e.Sees == profiles.SeesAttributes:
		// It passes over the annotations today, as JMSSerializerBundle 5.3.0 does.
		verdict.Sleepers = append(verdict.Sleepers, Sleeper{Reader: e.Name, Dir: m.project.Composer.Root})
	}
}

func (e entry) step() string {
	return cmp.Or(e.Step, `change "$old" to "$new" in the same commit, or `+e.Name+" misses the new spelling")
}

// valueFor returns the value that switches the reader to a spelling, or "".
func (e entry) valueFor(to php.Spelling) string {
	if e.Switch != nil {
		return e.Switch.ValueFor(to)
	}
	return to.String() // a mapping's type
}

// objection returns why the reader, so set up, would miss the new spelling, or nil.
func (m *Model) objection(e entry, q Question, s state) *Objection {
	switch {
	case s.fault != nil && q.Vouched:
		return nil
	case s.fault != nil:
		return &Objection{
			Message: fmt.Sprintf("it is not known which spelling %s reads: %s", e.Name, s.fault.Message),
			Help:    "correct that; or if it will read " + q.To.String() + "s, " + howToVouch(q.Class),
			At:      Place{s.fault.Path, s.fault.Line},
		}
	case s.sight == profiles.SeesNothing && e.Essential:
		return &Objection{
			Message: e.Name + " is switched off, so this has no effect today and would have one afterwards",
			Help:    e.Advice,
			At:      placeOf(s.node),
		}
	case e.Essential && !e.Sees.Has(q.To.Other()):
		const format = "%s reads only %ss, so this has no effect there today and would have one afterwards"
		return &Objection{
			Message:    fmt.Sprintf(format, e.Name, q.To),
			Help:       "keep it as it is; or if it should count there, write the " + q.To.String() + " by hand",
			At:         m.placeOfUse(e),
			AddsEffect: true,
		}
	case !s.sight.Has(q.To.Other()):
		return nil // it loses nothing
	}
	if why := cmp.Or(m.whyBlind(e, q), whyWrongVersion(e, q), whyNotLoadable(e, q)); why != nil {
		return why
	}
	if why := cmp.Or(whyArgumentsUnread(e, q), m.whyDisagreeing(e, q), m.whyNotAutoconfigured(e, q)); why != nil {
		return why
	}
	if !s.sight.Has(q.To) && e.valueFor(q.To) == "" {
		return &Objection{
			Message: fmt.Sprintf("as it is set up, %s reads only %ss", e.Name, q.To.Other()),
			Help:    e.Advice,
			At:      placeOf(s.node),
		}
	}
	return nil
}

func (e entry) subject() string {
	if e.Subclasses {
		return "a subclass"
	}
	return "this"
}

// whyBlind objects for a reader that never sees the new spelling, unless a step puts that right.
func (m *Model) whyBlind(e entry, q Question) *Objection {
	if e.Sees.Has(q.To) || e.Step != "" {
		return nil
	}
	return &Objection{
		Message: fmt.Sprintf("%s reads %s only as an %s", e.Name, e.subject(), q.To.Other()),
		Help:    cmp.Or(e.Advice, "keep it as it is while the project uses "+e.Name),
		At:      m.placeOfUse(e),
	}
}

// placeOfUse returns where the project's code shows the reader, if that is how it is known.
func (m *Model) placeOfUse(e entry) Place {
	if len(e.Used) == 0 {
		return Place{}
	}
	return m.ownCode().mention(e.Used[0])
}

func whyWrongVersion(e entry, q Question) *Objection {
	table := q.View.Symbols().Versions
	if q.To == php.Docblock {
		if !e.AnnotationsUntil.Known() || !table.MayReach(e.Package, e.AnnotationsUntil) {
			return nil
		}
		has, remedy := table.DescribeReach(e.Package, e.AnnotationsUntil)
		const format = "%s reads no annotations from version %s, and %s"
		return &Objection{Message: fmt.Sprintf(format, e.Package, e.AnnotationsUntil, has), Help: remedy}
	}
	if version, _ := table.Likely(e.profile, e.Package); !version.Before(e.AttributesSince) {
		return nil
	}
	has, remedy := table.Describe(e.Package)
	who := e.Package
	if e.Name != e.Package {
		who = e.Name + " in " + e.Package
	}
	const format = "%s reads %s as an attribute from version %s, and %s"
	return &Objection{
		Message: fmt.Sprintf(format, who, e.subject(), e.AttributesSince, has),
		Help:    cmp.Or(e.Advice, remedy),
	}
}
