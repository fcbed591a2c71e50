package php_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/php"
)

func landmarks(source string) []string {
	found := []string{}
	for lexer := php.NewLexer(source); ; {
		switch token := lexer.Next(); {
		case token.Kind == php.TokenEOF:
			return found
		case token.Kind == php.TokenDocComment:
			found = append(found, fmt.Sprintf("%d+%ddoc", token.Start, token.End-token.Start))
		case token.Kind == php.TokenComment, token.Kind == php.TokenAttribute, token.Kind == php.TokenVariable,
			token.Char != 0 && strings.IndexByte("{}[];", token.Char) >= 0:
			found = append(found, fmt.Sprintf("%d+%d", token.Start, token.End-token.Start))
		}
	}
}

var fragments = []string{
	"$a", " ", "\n", "\r\n", "\t", ";", "{", "}", "[", "]", "(", ")", "#[",
	"# c ?x\n", "// c */ \n", "// c ?> text #[ <?php ", "/* c */", "/**/", "/** d */", "/***/", "/**\n*/",
	`'s\'#['`, `'\\'`, `"a $b {$c["/*"]} ${d} \" \{$e"`, "`l {$x}`", `b"x"`, `"{$f(function () { return "}"; })}"`,
	"1.5", "0x1F", "1_000", ".", "?->m ", "...", `\A\B`, "fn", "=>",
	"<<<A\n  /** {$x['A']}\n  AB\n  A", "<<<'N'\n{$ \"\nN", "<<<\"Q\"\r\nQ",
	"<< ", "?> <?xml /* ?> <?= ", "?>\n<?PHP\n", "\xe9", "@",
}

func TestLexerAgreesWithPHP(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var sources [][]byte
	for range 3000 {
		source := "<?php "
		for range 1 + random.IntN(12) {
			source += fragments[random.IntN(len(fragments))] + " "[:random.IntN(2)]
			if strings.HasSuffix(source, "A") || strings.HasSuffix(source, "N") || strings.HasSuffix(source, "Q") {
				source += " "
			}
		}
		sources = append(sources, []byte(source))
	}
	library, _ := filepath.Glob("/usr/share/php/Doctrine/ORM/*/*.php")
	for _, path := range library {
		source, _ := os.ReadFile(path)
		sources = append(sources, source)
	}
	for i, want := range phptest.Run[[][]string](t, "testdata/tokens.php", sources) {
		if got := landmarks(string(sources[i])); !slices.Equal(got, want) {
			t.Fatalf("%.300q:\n got %.40v\nwant %.40v", sources[i], got, want)
		}
	}
}
