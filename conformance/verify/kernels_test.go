package verify

import (
	"os"
	"strings"
	"testing"
)

func TestNoDatabaseAndNoCacheOfTheApplicationIsUsed(t *testing.T) {
	t.Parallel()
	p := onDebian(t)
	p.write(".env.dev", "DATABASE_URL=sqlite:///%kernel.project_dir%/opened.sqlite")
	// The connection is registered as DoctrineBundle does it.
	p.write("config/packages/outside.yaml", `parameters:
    doctrine.connections: { default: connection }
    env(CACHE_DIR): '%kernel.project_dir%/shared-cache'
framework:
    cache:
        system: cache.adapter.filesystem
        directory: '%env(CACHE_DIR)%'
        pools: { tagged: { tags: true } }
services:
    connection:
        class: Doctrine\DBAL\Connection
        factory: [Doctrine\DBAL\DriverManager, getConnection]
        arguments: [{ url: '%env(resolve:DATABASE_URL)%' }]
        public: true
`)
	p.edit("src/Kernel.php", "Trait;", `Trait;
    public function boot(): void
    {
        parent::boot();
        $this->container->get('connection')->executeQuery('CREATE TABLE opened (id INT)');
    }`)
	p.runWithoutTrace(0, "verify --save "+t.TempDir()+"/seen.json", covered)
	p.edit("src/Kernel.php", "CREATE TABLE opened (id INT)", "SELECT * FROM pages")
	p.runWithoutTrace(2, "verify --save seen.json", "no such table", "an empty database in place of yours")
}

func TestNoCacheWarmerAndNoExtensionOfPHPUnitRuns(t *testing.T) {
	t.Parallel()
	p := onDebian(t)
	p.write("src/Warmer.php", `<?php namespace App;
final class Warmer implements \Symfony\Component\HttpKernel\CacheWarmer\CacheWarmerInterface
{
    public function isOptional(): bool { return false; }
    public function warmUp(string $cacheDir): array { touch('warmed'); return []; }
}`)
	// From version 10, PHPUnit starts its extensions and opens its logs even to list the tests.
	p.edit("vendor/bin/phpunit", "require PHPUNIT_", `in_array('--version', $argv)
		|| !array_diff(['--no-extensions', '--no-logging', '--no-coverage'], $argv)
		|| touch('extended'); require PHPUNIT_`)
	p.runWithoutTrace(0, "verify --save "+t.TempDir()+"/seen.json", covered)
}

func TestAStaleOpcacheHidesNoChange(t *testing.T) {
	t.Parallel()
	p := onDebian(t)
	php := "php -d opcache.enable_cli=1 -d opcache.validate_timestamps=0 -d opcache.file_update_protection=0"
	p.php = php + " -d opcache.file_cache=" + t.TempDir()
	p.run(0, "verify --save seen.json")
	p.edit(product, `max=70`, `max=71`)
	p.run(1, "verify --against seen.json", "was 70, is 71")
}

func TestTheOptionsOfSymfonysRuntimeHold(t *testing.T) {
	t.Parallel()
	p := onDebian(t)
	p.edit("composer.json", `{`,
		`{"extra": {"runtime": {"dotenv_path": "etc/vars", "use_putenv": true, "env_var_name": "STAGE"}},`)
	p.write("etc/vars", "STAGE=qa\nAPP_SECRET=hunter2-hunter2\nSHOP_HOST=qa\nPLACE=here")
	p.edit("config/routes/host.php", "__DIR__", "getenv('PLACE').' in '.$env")
	p.edit("config/routes/host.php", "$routes): void {", "$routes): void {\n$env = $GLOBALS['env'];")
	p.edit("src/Kernel.php", "Trait;",
		"Trait; function boot(): void { $GLOBALS['env'] = $this->environment; parent::boot(); }")
	p.run(0, "verify --save seen.json")
	if !strings.Contains(p.read("seen.json"), "'here in qa'") {
		t.Error("the variables are not those of etc/vars")
	}
}

func TestAClassThatCannotBeReadIsNamedAndStopsNothing(t *testing.T) {
	t.Parallel()
	p := onDebian(t)
	p.edit("composer.json", `"src/"}`, `"src/"}, "classmap": ["lib"]`)
	p.write("vendor/first.php", `<?php spl_autoload_register(fn ($c) => is_file($f = "lib/$c.php") && require $f);`)
	p.write("lib/Fatal.php", "<?php class Fatal implements Countable {}")
	p.write("lib/Orphan.php", "<?php class Orphan extends Missing {}")
	p.write("lib/Fine.php", "<?php class Fine {}")
	p.run(0, "verify --save seen.json", covered,
		"Not covered: Fatal cannot be read: fatal error: Class Fatal contains 1 abstract method",
		`Not covered: Orphan cannot be read: Class "Missing" not found`)
	p.run(0, "verify --against seen.json")
	p.write("lib/Fine.php", "<?php class Fine { ) }")
	p.run(1, "verify --against seen.json", "classes: lost: Fine")
	p.write("lib/Fine.php", "<?php /** @Nonsense */ class Fine {}")
	p.run(1, "verify --against seen.json", "Not covered: serialization of Fine cannot be read")
}

func TestWhatTheApplicationPrintsIsOnlyMentioned(t *testing.T) {
	t.Parallel()
	p := onDebian(t)
	p.edit("orm.php", "$cache =", "echo 'hello ', $_SERVER['APP_SECRET']; $cache =")
	p.run(0, "verify --save seen.json", covered, "It starts with: hello %env(APP_SECRET)%")
}

func TestADataProviderThatPrintsWithoutEndIsStopped(t *testing.T) {
	t.Parallel()
	p := onDebian(t)
	p.edit("tests/PriceTest.php", "return [", "while (true) fwrite(STDERR, str_repeat('x', 65536)); return [")
	p.run(2, "verify --save seen.json", "PHPUnit printed too much")
}

func TestNoSecretOfTheProjectIsShown(t *testing.T) {
	t.Parallel()
	p := onDebian(t)
	const thrower = "Trait; function boot(): void { parent::boot(); throw new \\Exception(%s); }"
	for _, c := range []struct{ file, text, thrown, want string }{
		{".env.dev", "A=1\nDB_PASSWORD=hunter2 hunter3 hunter4 hunter5 hunter6\nB_TOKEN=hunter7-hunter7-hunter7", "",
			"surrounded by quotes"},
		{".env.dev", "A=1\nDB_PASSWORD=\"hunter2-hunter3-hunter4-hunter5\nB_TOKEN=hunter7-hunter7", "",
			"Missing quote"},
		{"config/packages/parameters.yaml", "parameters:\n  db_password: 'hunter3'hunter4 x", "", "does not boot"},
		{"config/packages/mail.yaml", "parameters: { mail: 'smtp://me:hunter3@mail.invalid' }",
			"parse_url($this->container->getParameter('mail'))['pass']", "%key:pass:mail%"},
		{"config/packages/zz.yaml", "framework: { secret: hunter3-in-settings }", "'hunter3-in-settings'", "secret%"},
		{"config/packages/vault.yaml",
			"parameters: { late: '%env(base64:MAIL_TOKEN)%', env(MAIL_TOKEN): aHVudGVyMy1kZWNvZGVk }",
			"$this->container->getParameter('late')", "MAIL_TOKEN"},
	} {
		p.write(c.file, c.text)
		undo := p.edit("src/Kernel.php", "Trait;", strings.Replace(thrower, "%s", c.thrown, 1))
		p.run(2, "verify --save seen.json", c.want)
		undo()
		p.write(c.file, "")
	}
}

func TestASecretInTheSettingsOfABundleIsNotShown(t *testing.T) {
	t.Parallel()
	p := onDebian(t)
	p.write("config/packages/shop.yaml", "shop: { bank: { password: hunter3 } }")
	p.edit("src/Kernel.php", "Trait;", `Trait;
    protected function build(\Symfony\Component\DependencyInjection\ContainerBuilder $container): void
    {
        $container->registerExtension(new class() extends \Symfony\Component\DependencyInjection\Extension\Extension {
            public function getAlias(): string { return 'shop'; }
            public function load(array $configs, $container): void { throw new \Exception(json_encode($configs)); }
        });
    }`)
	p.run(2, "verify --save seen.json", `{"password":"%shop.bank.password%"}`)
}

// The file was written by release f097534, for app.txtar with the same edits.
func TestAFileOfTheFirstReleaseStillCompares(t *testing.T) {
	t.Parallel()
	p := onDebian(t, "stand-ins", "checks")
	p.edit(product, `max=70`, `max="70"`)
	p.edit(".env", "hunter2-hunter2", `"hunter2'hunter2"`)
	p.edit("config/routes/host.php", "'dir' =>", "'key' => $_SERVER['APP_SECRET'], 'dir' =>")
	p.edit("src/Controller/AdminController.php", `"404"`, "404")
	stored, err := os.ReadFile("testdata/first-release.json")
	if err != nil {
		t.Fatal(err)
	}
	p.write("seen.json", string(stored))
	p.run(0, "verify --against seen.json")
	p.edit(product, `max="70"`, `max=70`)
	p.run(0, "verify --against seen.json")
	p.edit("config/routes/host.php", "'key'", "'other'")
	p.edit("src/Controller/TillController.php", "#[IsGranted('ROLE_CASHIER')]", "")
	p.run(1, "verify --against seen.json", "2 differences", "defaults.key: was '%env(APP_SECRET)%', is absent",
		"ROLE_CASHIER")
}
