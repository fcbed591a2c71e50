package symfony

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/project"
)

// ApplicationsAtAGlance is ApplicationsByLayout for a hook, which has no time to parse every file. It reads only the
// sections in which a built-in profile's reader can be switched off, so what it finds must be checked in full.
func ApplicationsAtAGlance(p *project.Project) []*App {
	// A user's profile may have a switch anywhere.
	return applicationsByLayout(p, len(p.Profiles) == 0)
}

// GlancedSections holds the starts of the top-level keys that are read at a glance.
var GlancedSections = []string{
	"doctrine", "framework", "sensio_framework_extra", "vich_uploader", "imports", "parameters", "when@",
}

// withoutOtherSections empties the lines of a YAML text's other sections. It leaves a text alone where one
// section may refer to another, or where they do not each start a line.
func withoutOtherSections(text string) string {
	if strings.Contains(text, " &") && strings.Contains(text, " *") {
		return text
	}
	var kept strings.Builder
	isKept := true
	hasAny := false
	for line := range strings.Lines(text) {
		switch first := line[0]; {
		case 'a' <= first|0x20 && first|0x20 <= 'z':
			isKept = slices.ContainsFunc(GlancedSections, func(start string) bool { return strings.HasPrefix(line, start) })
			hasAny = hasAny || isKept
		case !strings.ContainsRune(" \t\r\n#", rune(first)):
			return text
		case !hasAny && isKept && first == ' ' && !strings.HasPrefix(strings.TrimSpace(line)+"#", "#"):
			return text
		}
		if !isKept {
			line = "\n"
		}
		kept.WriteString(line)
	}
	if !hasAny {
		return ""
	}
	return kept.String()
}
