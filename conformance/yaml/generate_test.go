package yaml

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// generator writes YAML as people and programs do. Some of it is not valid, and Symfony says which.
type generator struct {
	*rand.Rand
	keys    int
	anchors []string
	// maps holds the anchors that name a map.
	maps []string
}

func (g *generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *generator) document() string {
	g.anchors, g.maps = nil, nil
	text := g.pick("", "", "", "# top\n", "---\n", "%YAML 1.2\n---\n", "# top\n--- # here\n", "\n") + g.mapping("", 3)
	if strings.Contains(text, "---") {
		text += g.pick("", "...\n")
	}
	if g.IntN(8) == 0 {
		text = strings.TrimSuffix(text, "\n")
	}
	return strings.ReplaceAll(text, "\n", g.pick("\n", "\n", "\r\n", "\r"))
}

func (g *generator) key() string {
	g.keys++
	return fmt.Sprintf(g.pick("k%d", "k%d", "k%d", "'k %d'", `"k\t%d"`, `App\K%d\`, "when@k%d", "é%d", "$k-%d.x"), g.keys)
}

func (g *generator) word() string {
	return g.pick(
		"annotation", "annotation", "annotation", "two words", "TRUE", "false", "Null", "~", "yes", "12", "-1.50", "0x1F",
		"1_000", "2001-02-03", `App\Entity`, "a%b%", "a@b", "http://a.example/b#c", "a:b", "A::b", "^/a/[^/]+$", "-x", "?x",
		"it's", `say "so"`, "a\u0080\u0099b", "a\u0085b", "a\u2028b", "a\x1b\x7fb", "a\tb", "😀", "a*b&c!", "=", "a|b>c",
	)
}

func (g *generator) inline(indent string, depth int) string {
	switch choice := g.IntN(12); {
	case choice == 0:
		return "'" + strings.ReplaceAll(g.word(), "'", "''") + g.pick("", " # a: [b, {c}]", `\`, "\n"+indent+" more") + "'"
	case choice == 1:
		escape := g.pick(`\/`, `\\`, `\"`, `\e\0\a\b\t\n\v\f\r`, `\ \_\N\L\P`, `\x41\xe9`, `\u20ac`, `\U0001F600`, "")
		return `"` + g.pick("annotation", "%a%", "@a", "") + escape + g.pick("", "", "\\\n", "\n\n", " \n") + indent + ` b"`
	case choice == 2 && len(g.anchors) > 0:
		return "*" + g.pick(g.anchors...)
	case choice == 3:
		return g.pick("!php/const Mode::ON", "!tagged a.b", "!iterator [a]", "!a { b: c }", "!!str true", "!!binary YWI=",
			"!!float 1", `"annotation"`, "'annotation'", `"\x61nnotation"`)
	case choice <= 6 && depth > 0:
		return g.flow(indent, depth)
	}
	return g.word()
}

func (g *generator) flow(indent string, depth int) string {
	gap := func() string { return g.pick("", " ", " ", "  ", "\n"+indent+"  ", " # ] } \u0099\n"+indent+" ") }
	isMap := g.IntN(2) == 0
	var items []string
	for range g.IntN(4) {
		item := g.inline(indent+" ", depth-1)
		if isMap {
			item = g.key() + g.pick(": ", ": ", ":  ") + item
		} else if strings.HasPrefix(item, "^") {
			continue // Symfony ends the list at its bracket
		}
		items = append(items, gap()+item)
	}
	text := strings.Join(items, ",")
	if len(items) > 0 {
		text += g.pick("", "", ",")
	}
	if isMap {
		return "{" + text + gap() + "}"
	}
	return "[" + text + gap() + "]"
}

func (g *generator) lineEnd() string {
	return g.pick("", "", "", " ", " # note: \x01\u0080") + "\n" + g.pick("", "", "", "", "\n", "# [\n", "\n# '\n")
}

// value returns what follows a colon or a dash, with its line end.
func (g *generator) value(indent string, depth int, isAfterKey bool) (text string) {
	inner := indent + g.pick(" ", "  ", "    ")
	isMap := false
	switch choice := g.IntN(12); {
	case choice < 3 && depth > 0:
		text, isMap = g.lineEnd()+g.mapping(inner, depth-1), true
	case choice == 3 && depth > 0 && isAfterKey:
		text = g.lineEnd() + g.list(g.pick(inner, indent), depth-1)
	case choice == 3 && depth > 0:
		return " " + strings.TrimLeft(g.mapping(indent+"  ", depth-1), " ")
	case choice == 4:
		text = g.blockText(indent, inner, isAfterKey)
	case choice == 5:
		text = g.pick(" ", "\n"+inner) + "first\n" + inner + g.word() + "\n"
	case choice == 6 && isAfterKey:
		text = g.lineEnd()
	default:
		text = g.pick(" ", " ", "   ", "\t") + g.inline(indent, 2) + g.lineEnd()
	}
	if g.IntN(6) > 0 || text[0] == '\t' || strings.HasPrefix(strings.TrimSpace(text), "-") {
		return text
	}
	name := fmt.Sprint(g.pick("a", "a.b-", "é"), len(g.anchors))
	g.anchors = append(g.anchors, name)
	if isMap {
		g.maps = append(g.maps, name)
	}
	return " &" + name + text
}

func (g *generator) blockText(indent, inner string, isAfterKey bool) string {
	lines := inner + g.word() + "\n" +
		g.pick("", "", inner+"# text\n", "\n"+inner+"a: b\n", inner+"  deeper\n"+inner+"back\n")
	// At the end of a map or a list, Symfony miscounts the lines and may lose the last line end.
	if isAfterKey && g.IntN(2) == 0 {
		return " " + g.pick("|", ">", "|+", "| # note") + "\n" + lines + indent + g.key() + ": 1\n"
	}
	return " " + g.pick("|-", ">-") + "\n" + lines
}

func (g *generator) mapping(indent string, depth int) (text string) {
	for range 1 + g.IntN(3) {
		if len(g.maps) > 0 && g.IntN(5) == 0 {
			text += indent + "<<: " + fmt.Sprintf(g.pick("*%s", "[*%s, { type: b }]"), g.pick(g.maps...)) + "\n"
		}
		text += indent + g.pick(g.key(), g.key(), g.key(), g.key(), "type") + g.pick(":", ":", " :")
		text += g.value(indent, depth, true)
	}
	return text
}

func (g *generator) list(indent string, depth int) (text string) {
	for range 1 + g.IntN(3) {
		text += indent + "-" + g.value(indent, depth, false)
	}
	return text
}

func generated(seed uint64, count int) (texts []string) {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0))}
	for range count {
		texts = append(texts, g.document())
	}
	return texts
}
