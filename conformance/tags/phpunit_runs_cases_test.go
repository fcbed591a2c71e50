package tags

// namedSamples depend on the name of their method, or on its parameters.
var namedSamples = []sample{
	{method: "@before", name: "testIt", left: always},
	{method: "@afterClass", name: "testIt", left: always},
	{method: "@test", name: "setUpBeforeClass", left: always},
	{method: "@beforeClass", name: "setUpBeforeClass", left: always},
	{method: "@afterClass", name: "tearDownAfterClass", left: always},
	{method: "@afterClass", name: "setUpBeforeClass"},
	{method: "@before", name: "setUp", left: always},
	{method: "@after", name: "tearDown", left: always},
	{method: "@preCondition", name: "assertPreConditions", left: always},
	{method: "@postCondition", name: "assertPostConditions", left: always},
	{method: "@before", name: "setUpDepot"},
	{method: "@dataProvider testRows", left: always},
	{other: "@testWith [1]\n[1, 2]", left: always},
	{other: "@testWith [1]\n[]"},
}

// warnedSamples holds what migrate would write if it converted each tag as it stands.
var warnedSamples = []sample{
	{method: `#[A\RequiresPhp('>= 8.1')]`},
	{method: `#[A\RequiresPhp('!= 8.1')]`},
	{method: `#[A\RequiresPhp('>= 8.1.2.3')]`},
	{method: `#[A\RequiresPhpunit('>= 10')]`},
	{method: `#[A\RequiresPhpExtension('json', '>= 1.0')]`},
	{method: `#[A\CoversNothing]`},
	{method: `#[A\Before]`, name: "testIt"},
	{method: `#[A\Test]`, name: "setUpBeforeClass"},
	{method: `#[A\Before]`, name: "setUp"},
	{method: `#[A\DataProvider('testRows')]`},
	{other: `#[A\TestWith([1, 2])]`},
	{method: "#[A\\TestWith([1])]\n#[A\\DataProvider('rows')]"},
	{method: `#[A\Group('small')]`},
	{class: "#[A\\Small]\n#[A\\Large]"},
	{class: `#[A\RunClassInSeparateProcess]`},
	{class: "#[A\\CoversClass(\\Depot\\Box::class)]\n#[A\\CoversClass(\\Depot\\Box::class)]"},
	{class: "#[A\\CoversClass(\\Depot\\Box::class)]\n#[A\\UsesClass(\\Depot\\Box::class)]"},
	{class: "#[A\\CoversNothing]\n#[A\\UsesClass(\\Depot\\Box::class)]"},
	{class: `#[A\CoversClass(\Depot\Lid::class)]`},
	{class: `#[A\UsesClass(\Depot\Shuts::class)]`},
	{class: `#[A\CoversClass(\Depot::class)]`},
	{class: `#[A\UsesClass(\PHPUnit\Framework\Assert::class)]`},
	{class: `#[A\CoversMethod(\Depot\Crate::class, 'shut')]`},
	{class: `#[A\CoversMethod(\Depot\Shuts::class, 'shut')]`},
	{class: `#[A\CoversFunction('\Depot\weigh')]`},
}

const (
	coversShut = `@covers \Depot\Box::shut`
	coversOpen = `@covers \Depot\Box::open`
	mayBeMore  = "more may count as covered"
	isLess     = "such as testOther(): their other code no longer counts as covered"
	isPassedOn = "move to the project's classes that run these tests"
)

// coverageCases are for --unsafe. Each has what its two tests cover before and after, and a part of a finding.
var coverageCases = []struct {
	sample
	covered, says string
}{
	{sample{method: coversShut, other: coversShut}, "shut / shut -> shut / shut", mayBeMore},
	{sample{method: coversShut, other: coversOpen}, "shut / open -> open shut / open shut", mayBeMore},
	{sample{method: coversShut}, "shut / all -> shut / shut", isLess},
	{sample{method: coversShut, class: coversOpen}, "open shut / open -> open shut / open shut", mayBeMore},
	{sample{method: `@uses \Depot\Box::shut`, other: coversShut}, "all / shut -> shut / shut", "such as testIt()"},
	{
		sample{method: coversShut, other: coversOpen + "\n@uses \\Depot\\Box::shut"},
		"shut / open -> open shut / open shut", mayBeMore,
	},
	{
		sample{method: coversShut, other: coversShut, class: `@uses \Depot\Box::shut`},
		"shut / shut -> shut / shut", "--uses no longer",
	},
	{
		sample{method: "@covers \\Depot\\Crate::lift", other: "@covers \\Depot\\Crate::shut"},
		"lift / shut -> lift shut / lift shut", mayBeMore,
	},
	{
		sample{method: "@covers ::shut", other: "@covers ::shut", class: `@coversDefaultClass \Depot\Box`},
		"shut / shut -> shut / shut", mayBeMore,
	},
	{
		sample{method: "@covers ::Depot\\weigh", other: `@covers \Depot\Lid`},
		"weigh / lift -> lift weigh / lift weigh", mayBeMore,
	},

	// A class that has attributes gets attributes.
	{
		sample{method: coversShut, other: coversShut, class: "/** Shuts. */\n#[A\\Group('a')]"},
		"shut / shut -> shut / shut", mayBeMore,
	},
	{
		sample{method: `@covers \Depot\Box`, class: "/** Shuts. */\n#[A\\CoversClass(\\Depot\\Box::class)]"},
		"open shut / open shut -> open shut / open shut", mayBeMore,
	},
	{
		sample{
			method: `@covers \Depot\Box`, other: coversOpen,
			class: "/** Shuts. */\n#[A\\UsesClass(\\Depot\\Box::class)]",
		},
		"open shut / open -> open shut / open shut", "now covers its target",
	},

	// Tags of parents and traits go to the class that runs.
	{
		sample{method: coversShut, holder: "parent", class: coversOpen},
		"open shut / open -> open shut / open shut", isPassedOn,
	},
	{sample{method: coversShut, holder: "trait", other: coversShut}, "shut / shut -> shut / shut", isPassedOn},
	{sample{method: coversShut, holder: "parent"}, "shut / all -> shut / shut", isLess},
	{
		sample{
			method: "@covers ::shut", holder: "parent", other: "@covers ::shut",
			class: `@coversDefaultClass \Depot\Box`, parent: `@coversDefaultClass \Depot\Fault`,
		},
		"shut / shut -> shut / shut", isPassedOn,
	},
	{sample{traits: []string{coversOpen, coversShut}}, "shut / shut -> shut / shut", isPassedOn},
	{sample{traits: []string{coversOpen}, class: coversShut}, "shut / shut -> shut / shut", "counts for no test"},
	{
		sample{traits: []string{`@coversDefaultClass \Depot\Box`}, class: "@covers ::open"},
		"open / open -> open / open", "",
	},
	{sample{parent: coversShut}, "all / all -> all / all", ""},

	// What no attribute can say.
	{sample{method: coversShut, name: "helper"}, "/ all -> / all", "counts for no test"},
	{sample{method: `@covers \Depot\Box::none`, other: coversShut}, "/ shut -> shut / shut", "becomes @see"},
	{sample{method: "@coversNothing", class: coversShut}, "/ shut -> shut / shut", "counts for coverage as the others"},
	{sample{method: coversShut, class: "@coversNothing"}, "shut / -> /", "becomes @see"},
	{sample{class: "@coversNothing\n" + coversShut}, "/ -> /", "becomes @see"},
}
