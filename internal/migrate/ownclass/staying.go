package ownclass

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/php"
)

// whyStayingUsesObject finds an annotation that the class's new constructor would give other values.
func (p *Plan) whyStayingUsesObject(c *class, staying []use, fate Fate) *Obstacle {
	if c.constructor == nil || c.constructor.initializer != "" || len(staying) == 0 {
		return nil
	}
	// The reason is whole in itself: once the class stays, the use is only told that its class does.
	const format = "its use at %s stays an annotation (%s), and %s"
	if why := p.whyNoNamedArguments(c.signature); why != nil {
		u := staying[0]
		return obstacle(why.Help, format, p.job.PlaceOf(u.annotation), p.whyStays(u, fate), why.Reason)
	}
	for _, u := range staying {
		before := bind.Annotation(p.job.Symbols(), u.annotation)
		if before.Throws() == nil && !bindAlike(before, bind.Annotation(p.After.Symbols(), u.annotation)) {
			const harm = "would not mean the same with a constructor"
			return obstacle(rewording(before), format, p.job.PlaceOf(u.annotation), p.whyStays(u, fate), harm)
		}
	}
	return nil
}

func (p *Plan) whyStays(u use, fate Fate) string {
	switch {
	case !p.job.Covers(u.top.Decl.File):
		return "it is outside the given paths"
	case fate.Refused[u.top] != nil:
		return fate.Refused[u.top].Message
	case p.job.Keep:
		return "because of --keep"
	case u.isNested():
		return fmt.Sprintf("it is inside %s, which this run does not convert", u.top)
	}
	return "it must convert together with something that this run leaves"
}

// bindAlike reports whether an annotation gives the same values with its class as it will be.
func bindAlike(before, after *bind.Instance) bool {
	if after.Throws() != nil || len(before.Fields) != len(after.Fields) || isUncertain(before) != isUncertain(after) {
		return false
	}
	return !slices.ContainsFunc(before.Fields, func(f bind.Field) bool {
		value := after.Value(f.Key)
		return value == nil || value.String() != f.Value.String()
	})
}

func isUncertain(in *bind.Instance) bool {
	return slices.ContainsFunc(in.Problems, func(p bind.Problem) bool { return p.Kind == bind.Uncertain })
}

// rewording says how to write an annotation so that it means the same with and without a constructor.
func rewording(in *bind.Instance) string {
	for _, entry := range in.Signature.Declared {
		if in.Signature.Property(entry.Name) == nil {
			return fmt.Sprintf("in the class's @Attributes, replace %q with the name of a property", entry.Name)
		}
	}
	var args []string
	for _, f := range in.Fields {
		args = append(args, f.Key+"="+docblockText(in.Decl.File, f.Value))
	}
	return fmt.Sprintf("write that use as %s(%s)", in.Annotation, strings.Join(args, ", "))
}

// docblockText returns a value as it is written, with the braces of a list that Doctrine made of it.
func docblockText(file *php.File, value *php.Value) string {
	text := file.Text(value.Span)
	if strings.ContainsAny(text, "\r\n") {
		text = "..."
	}
	isMadeList := value.Kind == php.Array && len(value.Items) > 0 && value.Items[0].Value.Span.Start == value.Span.Start
	if isMadeList {
		return "{" + text + "}"
	}
	return text
}
