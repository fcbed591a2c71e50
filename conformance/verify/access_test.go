package verify

import (
	"reflect"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/verify"
)

// accessChecks returns those sections of a new snapshot.
func (p project) accessChecks() map[string]verify.Section {
	p.Helper()
	p.run(0, "verify --save seen.json")
	snapshot, err := verify.Parse([]byte(p.read("seen.json")))
	if err != nil {
		p.Fatal(err)
	}
	sections := map[string]verify.Section{}
	for name, section := range snapshot.Sections {
		if strings.HasPrefix(name, "access checks") {
			sections[name] = section
		}
	}
	return sections
}

func TestEveryFormOfAccessCheckIsRecorded(t *testing.T) {
	t.Parallel()
	const staff = "is_granted('ROLE_STAFF')"
	owner := verify.Item{"is_granted('ROLE_USER')": "required", "user.getUserIdentifier() == name": "required"}
	want := map[string]verify.Section{
		"access checks": {
			`App\Controller\AdminController::edit()`: {
				staff:                      "required",
				"is_granted('EDIT', slug)": "required, or 404",
			},
			`App\Controller\AdminController::move()`: {
				staff:                          "required",
				"is_granted('MOVE', from, to)": "required: Not yours.",
			},
			`App\Controller\OwnerController::show()`:      owner,
			`App\Controller\OwnerController::showAgain()`: owner,
			`App\Controller\TillController::__invoke()`: {
				"is_granted('ROLE_CASHIER')": "required",
				"is_granted('OPEN', till)":   "required, or 423: It is closed.",
			},
		},
		"access checks without a route": {
			`App\Controller\AdminController::menu()`: {
				staff: "required",
				"is_granted('A') and is_granted('B') or request.isSecure()": "required",
			},
		},
	}
	runtime := phptest.Recorded(t, "access-checks", func() phptest.Runtime {
		return withBundles(t, "6.4.*", "2.*", "3.*")
	})
	input := []map[string]string{filesOf(t, "bundles"), filesOf(t, "checks")}
	fromLibraries := phptest.Ask(t, runtime, "checks", input, func() map[string]verify.Section {
		return newProject(t, runtime, "bundles", "checks").accessChecks()
	})
	if !reflect.DeepEqual(fromLibraries, want) {
		t.Errorf("the real libraries give\n%v\nwant\n%v", fromLibraries, want)
	}
	if got := onDebian(t, "stand-ins", "checks").accessChecks(); !reflect.DeepEqual(got, want) {
		t.Errorf("the stand-ins give\n%v\nwant\n%v", got, want)
	}
}

func TestALostAccessCheckIsFound(t *testing.T) {
	t.Parallel()
	const (
		admin  = "src/Controller/AdminController.php"
		till   = "src/Controller/TillController.php"
		sensio = "config/packages/sensio_framework_extra.yaml"
	)
	p := onDebian(t, "stand-ins", "checks")
	p.run(0, "verify --save seen.json", "access checks (5), access checks without a route (1)")
	for _, change := range []struct{ file, old, replacement, want string }{
		{admin, `@IsGranted("ROLE_STAFF")`, "", "is_granted('ROLE_STAFF'): was required, is absent"},
		{admin, `@Security`, "", `access checks without a route: changed: App\Controller\AdminController::menu()`},
		{till, `#[IsGranted('ROLE_CASHIER')]`, "", "is_granted('ROLE_CASHIER'): was required, is absent"},
		{till, `423`, `nonsense: 1`, "throws: was absent"},
		// The metadata stays, and nothing acts on it.
		{sensio, "event.is_granted", "other", "is_granted('EDIT', slug): was required, or 404, is absent"},
		{sensio, "security.listener", "other", `access checks: lost: App\Controller\OwnerController::show()`},
		{"config/packages/security.yaml", "is_granted_", "", `access checks: lost: App\Controller\TillController`},
	} {
		undo := p.edit(change.file, change.old, change.replacement)
		p.run(1, "verify --against seen.json", change.want)
		undo()
	}
}
