package diff

import (
	"slices"
	"strings"
)

// replacement puts lines in place of those from start up to end.
type replacement struct {
	start, end int
	lines      []string
}

// replacements returns what makes the other lines of the base.
func replacements(base, other []string) (all []replacement) {
	at := 0
	isOpen := false
	for _, l := range compare(base, other) {
		if l.mark != ' ' && !isOpen {
			all = append(all, replacement{start: at, end: at})
		}
		isOpen = l.mark != ' '
		switch l.mark {
		case ' ':
			at++
		case '-':
			at++
			all[len(all)-1].end = at
		case '+':
			all[len(all)-1].lines = append(all[len(all)-1].lines, l.text)
		}
	}
	return all
}

// Revert takes the change from before to after out of a text that was made by editing after.
// It fails if the edit touches a line of that change, or the place next to one.
func Revert(before, after, edited string) (reverted string, ok bool) {
	base := splitLines(after)
	both := slices.Concat(replacements(base, splitLines(before)), replacements(base, splitLines(edited)))
	slices.SortFunc(both, func(a, b replacement) int { return a.start - b.start })
	var lines []string
	at := 0
	for i, r := range both {
		if i > 0 && r.start <= at {
			return "", false
		}
		lines = append(lines, base[at:r.start]...)
		lines = append(lines, r.lines...)
		at = r.end
	}
	lines = append(lines, base[at:]...)
	return strings.Join(lines, ""), true
}

// Gained returns the lines that a text has more often than its base, wherever they stand.
// Blanks around a line do not count.
func Gained(base, text string) (gained []string) {
	spare := map[string]int{}
	for line := range strings.Lines(base) {
		spare[strings.TrimSpace(line)]++
	}
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		spare[line]--
		if spare[line] < 0 && line != "" {
			gained = append(gained, line)
		}
	}
	return gained
}
