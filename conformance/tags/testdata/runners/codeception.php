<?php

declare(strict_types=1);

// Runs Codeception for all tests, for a group and for an environment. Prints the calls that the tests have noted,
// and how each test ended.

require __DIR__.'/../child.php';

const CODECEPT = <<<'PHP'
    $sources = dirname((new ReflectionClass(Codeception\Codecept::class))->getFileName(), 2);
    require "$sources/PHPUnit/TestCase.php";
    $application = new Codeception\Application();
    $application->add(new Codeception\Command\Run('run'));
    $application->run();
    PHP;

$child = new Child(['register_argc_argv' => '1']);
$runs = [];
foreach (['all' => [], 'shop' => ['-g', 'shop'], 'b c' => ['-g', 'b c'], 'firefox' => ['--env', 'firefox']] as $name => $flags) {
    $child->run(CODECEPT, 'run', ...$flags);
    $runs[$name] = $child->take('calls');
}
echo json_encode($runs);
