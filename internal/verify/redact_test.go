package verify

import (
	"encoding/base64"
	"encoding/json"
	"html"
	"math/rand/v2"
	"net/url"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/annolint/annolint/internal/phptest"
)

func hiding(name, value string, from source) *redactor {
	return newRedactor([]variable{{name, value, from}}, nil)
}

var escapings = map[string]func(string) string{
	"var_export": strings.NewReplacer(`\`, `\\`, `'`, `\'`).Replace,
	"regex":      regexp.QuoteMeta,
	"JSON": func(text string) string {
		encoded, _ := json.Marshal(text)
		return strings.ReplaceAll(string(encoded[1:len(encoded)-1]), "/", `\/`)
	},
	"query": url.QueryEscape,
	"path":  url.PathEscape,
	"HTML":  html.EscapeString,
}

func TestASecretIsFoundInEveryEscaping(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	alphabet := []rune("abXY01 '\"\\/%+&<>.$:@#é€\n")
	for range 300 {
		middle := make([]rune, 1+random.IntN(10))
		for i := range middle {
			middle[i] = alphabet[random.IntN(len(alphabet))]
		}
		value := "Qz7" + string(middle) + "Wk9v"
		hide := hiding("DB_PASSWORD", value, fromEnvironment)
		for name, escape := range escapings {
			for _, text := range []string{escape(value), escapings["var_export"](escape(value))} {
				const want = "'%env(DB_PASSWORD)%'"
				if got := hide.value("'" + text + "'"); got != want {
					t.Fatalf("%q in %s is %q in a snapshot", value, name, got)
				}
				if got := hide.message("'" + text + "'"); got != want {
					t.Fatalf("%q in %s is %q in a message", value, name, got)
				}
			}
		}
	}
}

func TestWhatASnapshotHides(t *testing.T) {
	const dsn = "mysql://shop:p%40ss-w0rd@db.internal/shop"
	for _, c := range []struct {
		variable   variable
		text, want string
	}{
		{variable{"DATABASE_URL", dsn, fromEnvironment}, "'" + dsn + "'", "'%env(DATABASE_URL)%'"},
		{variable{"DB", dsn, fromEnvironment}, "'p@ss-w0rd'", "'%env(key:pass:DB)%'"},
		{variable{"DB", "pgsql:host=x;password=Tr0ub4dor;", fromEnvironment}, "/Tr0ub4dor", "/%env(key:pass:DB)%"},
		{variable{"CACHE", "redis://s3same@cache", fromEnvironment}, "'s3same'", "'%env(key:pass:CACHE)%'"},
		{variable{"AUTH", `{"token": "made-up-1"}`, fromEnvironment}, "'made-up-1'", "'%env(key:pass:AUTH)%'"},
		{variable{"SHOP_HOST", "internal.example", fromDotenv}, "'internal\\.example'", "'%env(SHOP_HOST)%'"},
		{variable{"STRIPE", "sk_9a8b7c6d5e4f3a2b1c0d", fromEnvironment}, "sk_9a8b7c6d5e4f3a2b1c0d", "%env(STRIPE)%"},
		{variable{"API_KEY", "0123456789abcdefgh", fromEnvironment}, "hook_0123456789ab", "hook_%env(API_KEY)%"},
		{variable{"API_KEY", "made-up-key", fromEnvironment}, base64.StdEncoding.EncodeToString([]byte("made-up-key")),
			"%env(base64:API_KEY)%"},
		{variable{"JWT_KEY", "BEGIN\nabcd1234\nEND", fromEnvironment}, "'abcd1234'", "'%env(key:pass:JWT_KEY)%'"},
		{variable{"API_SECRET", "café crème", fromEnvironment}, `caf\u00E9+cr%c3%a8me`, "%env(API_SECRET)%"},
		{variable{"API_SECRET", "made-up'", fromEnvironment}, `'made-up\''`, "'%env(API_SECRET)%'"},
		{variable{"DB_PASSWORD", "hunter2", fromEnvironment}, "/hunter2/hunter22", "/%env(DB_PASSWORD)%/hunter22"},
		{variable{"DB_PASSWORD", "guest", fromEnvironment}, "'guest'", "'%env(DB_PASSWORD)%'"},
		{variable{"kernel.secret", "made-up", fromContainer}, "'made-up'", "'%kernel.secret%'"},
		{variable{"mailer_login", "made-up-login", fromParameterFile}, "'made-up-login'", "'%mailer_login%'"},
		{variable{}, "'https://shop:unknown@host/'", "'https://shop:%password%@host/'"},
	} {
		hide := newRedactor([]variable{c.variable}, nil)
		if got := hide.value(c.text); got != c.want {
			t.Errorf("with %v, %s becomes %s, want %s", c.variable, c.text, got, c.want)
		}
		if again := hide.value(c.want); again != c.want {
			t.Errorf("with %v, %s is redacted again to %s", c.variable, c.want, again)
		}
	}
}

func TestWhatASnapshotKeeps(t *testing.T) {
	for text, v := range map[string]variable{
		"'/usr/local/bin'":       {"PATH", "/usr/local/bin", fromEnvironment},
		"'production'":           {"APP_ENV", "production", fromDotenv},
		"'dev'":                  {"API_TOKEN", "dev", fromDotenv},
		"'none'":                 {"kernel.secret", "none", fromContainer},
		"'/guest/book'":          {"MQ_PASSWORD", "guest", fromDotenv},
		"'password'":             {"DB_PASSWORD", "my-password-123", fromDotenv},
		`App\Entity\AccessToken`: {"oauth.access_token.class", `App\Entity\AccessToken`, fromContainer},
		"'_security_main'":       {"session_key", "_security_main", fromContainer},
		"'import_shopname'":      {"database_name", "shopname", fromParameterFile},
		"'%env(API_SECRET)%'":    {"API_SECRET", "SECRET", fromEnvironment},
		"'https?://.+:.+@.+'":    {},
	} {
		if got := newRedactor([]variable{v}, nil).value(text); got != text {
			t.Errorf("with %v, %s becomes %s", v, text, got)
		}
	}
}

func TestAMessageHidesPartsOfASecret(t *testing.T) {
	hide := newRedactor([]variable{
		{"API_SECRET", "Zebra-Yak-Xerus-Wolf", fromEnvironment},
		{"DATABASE_URL", "mysql://u:Otter-Newt@db/database", fromDotenv},
		{"MQ_PASSWORD", "guest", fromDotenv},
	}, map[string]string{"/srv/shop/": ""})
	for text, want := range map[string]string{
		"#0 open('mysql://u:Otter...')":     "#0 open('%env(DATABASE_URL)%...')",
		"near ...-Wolf and Zebr...":         "near ...%env(API_SECRET)% and %env(API_SECRET)%...",
		`token "Yak-Xerus" is unexpected`:   `token "%env(API_SECRET)%" is unexpected`,
		"guest is refused, as are guests":   "%env(MQ_PASSWORD)% is refused, as are guests",
		"no database in /srv/shop/orm.php ": "no database in orm.php ",
	} {
		if got := hide.message(text); got != want {
			t.Errorf("%s becomes %s, want %s", text, got, want)
		}
	}
}

func TestAPasswordIsNamedAfterItsOwnVariable(t *testing.T) {
	hide := newRedactor([]variable{
		{"DB", "mysql://u:made-up-1@db", fromDotenv},
		{"DB_PASS", "made-up-1", fromDotenv},
	}, nil)
	if got := hide.value("made-up-1"); got != "%env(DB_PASS)%" {
		t.Errorf("got %s", got)
	}
}

func TestOfTwoSecretsThatOverlapNothingIsLeft(t *testing.T) {
	hide := newRedactor([]variable{
		{"A_URL", "one-two-three", fromDotenv},
		{"B_URL", "three-four-five", fromDotenv},
	}, nil)
	if got, want := hide.value("one-two-three-four-five"), "%env(A_URL)%%env(B_URL)%"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAnExcerptCutsNoSecretAndNoCharacter(t *testing.T) {
	hide := hiding("API_SECRET", "Qq-Qq-Qq-Qq-Qq", fromEnvironment)
	for before := excerptHead - 20; before < excerptHead; before++ {
		got := hide.excerpt(strings.Repeat("x", before) + "Qq-Qq-Qq-Qq-Qq" + strings.Repeat("€", 2000+before))
		if strings.Contains(got, "Q") || !utf8.ValidString(got) || len(got) > excerptHead+excerptTail+10 {
			t.Fatalf("got %s", got)
		}
	}
}

func TestSecretsAreReadFromFilesWhateverTheirSyntax(t *testing.T) {
	for name, text := range map[string]string{
		".env":                      "export DB_PASSWORD=made-up-1 # the real one",
		".env.local":                "BROKEN NAME = 'made-up-1",
		".env.prod.local":           "# DATABASE_URL=\"mysql://u:made-up-1@db/x\"",
		".env.local.php":            "<?php return array (\n  'APP_SECRET' => 'made-up-1',\n);",
		"app/config/parameters.yml": "parameters:\n\tdatabase_password: \"made-up-1\"",
		"config/parameters.php":     "$container->setParameter('login', 'made-up-1');",
		"config/parameters.xml":     `<parameter key="secret">made-up-1</parameter>`,
		".env.dev.php":              "<?php return ['APP_ENV' => 'dev', 'APP_SECRET' => 'made-up-1'];",
		"phpunit.xml":               `<env name="API_TOKEN" value="made-up-1"/>`,
	} {
		root := phptest.Written(t, map[string]string{name: text})
		if got := newRedactor(variablesInProject(root), nil).value("made-up-1"); strings.Contains(got, "made") {
			t.Errorf("the secret in %s is not known", name)
		}
	}
}

func TestASnapshotIsRedactedInEveryPlace(t *testing.T) {
	raw := &Snapshot{
		Sections: map[string]Section{"routes": {
			"to made/up/secret":     {"made/up/secret": "'made/up/secret'"},
			"to made%2Fup%2Fsecret": {throws: "no made/up/s..."},
		}},
		Unloadable: map[string]string{"A": "made/up/secret"},
	}
	redacted := raw.redacted(hiding("API_SECRET", "made/up/secret", fromEnvironment))
	text, err := redacted.Text()
	if err != nil || strings.Contains(text, "made") || len(redacted.Sections["routes"]) != 2 {
		t.Errorf("got %s, %v", text, err)
	}
}
