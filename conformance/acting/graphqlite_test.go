package acting

import (
	"testing"

	"github.com/annolint/annolint/internal/acting"
	"github.com/annolint/annolint/internal/phptest"
)

func TestGraphQLiteAnswersQueriesAlikeInBothSpellings(t *testing.T) {
	var shown acting.Shown
	try := func(minor, engine string, samples ...string) {
		runtime := recordedWith(t, "graphqlite-"+minor, "thecodingmachine/graphqlite "+minor, engine,
			"doctrine/annotations 1.14", "thecodingmachine/cache-utils 1.0", "thecodingmachine/class-explorer 1.1",
			"mouf/classname-mapper 1.0", "kcs/class-finder 0.4", "myclabs/php-enum 1.8")
		answer := shown.Try(t, acting.Trial{
			Name:    "shop",
			Runtime: runtime,
			Script:  "testdata/graphqlite/act.php",
			Files:   phptest.Archives(t, append(samples, "testdata/graphqlite/shop.txtar")...),
		})
		guarded := []string{"{ logged }", "{ right }", "{ security(code: 7) }", "{ hidden }", "{ part { secret } }"}
		for _, query := range guarded {
			expectIn(t, answer, "visitor: "+query, `"null `)
			expectIn(t, answer, "admin: "+query, `\"in\"`)
		}
		expectIn(t, answer, "user: { failsWithText }", "out")
		expectIn(t, answer, "user: { whoAmI }", "user")
	}
	try("5.0", "webonyx/graphql-php 14.11")
	try("7.0", "webonyx/graphql-php 15.8", "testdata/graphqlite/subscription.txtar")
	acting.Prove(t, "graphqlite", &shown)
}
