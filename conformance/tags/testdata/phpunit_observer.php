<?php

declare(strict_types=1);

// The bootstrap file of phpunit_run.php. Its extension notes, for each test class, how the tests ended, which kinds
// of warnings PHPUnit gave, and which functions of Depot.php count as covered by which test.

use PHPUnit\Event\Event;
use PHPUnit\Event\Tracer\Tracer;
use PHPUnit\Runner\CodeCoverage;
use PHPUnit\Runner\Extension;
use PHPUnit\TextUI\Configuration\Configuration;

require_once getenv('SAMPLES').'/Depot.php';
spl_autoload_register(static function (string $class): void {
    $path = getenv('SAMPLES').'/'.substr($class, strlen('Samples\\')).'.php';
    if (str_starts_with($class, 'Samples\\') && is_file($path)) {
        require_once $path;
    }
});

final class Observer implements Extension\Extension, Tracer
{
    private const ENDS = '/^Test\\\\(Passed|Failed|Errored|Skipped|MarkedIncomplete|ConsideredRisky)$/';
    private const WARNINGS = '/^(Test\\\\Phpunit|TestRunner\\\\)(Phpunit)?(Warning|Deprecation|Notice|Error)Triggered$/';

    /** @var array<string, array<string, list<string>>> by file and aspect */
    private array $seen = [];

    public function bootstrap(Configuration $configuration, Extension\Facade $facade, Extension\ParameterCollection $parameters): void
    {
        $facade->registerTracer($this);
    }

    public function trace(Event $event): void
    {
        $kind = substr($event::class, strlen('PHPUnit\\Event\\'));
        if (preg_match(self::ENDS, $kind, $found)) {
            $this->noteForTest($event->test()->id(), 'ends', $found[1]);
        } elseif (preg_match(self::WARNINGS, $kind, $found) && !self::isAboutTags($event)) {
            $this->noteWarning($event, $found[3]);
        } elseif ('TestRunner\\Finished' === $kind) {
            $this->noteCoverage();
            file_put_contents(getenv('SAMPLES').'/observed.json', json_encode($this->views(), JSON_THROW_ON_ERROR));
        }
    }

    /** PHPUnit 11 deprecates every tag, which is why they are converted. */
    private static function isAboutTags(Event $event): bool
    {
        return str_contains($event->message(), 'doc-comment');
    }

    private function noteForTest(string $id, string $aspect, string $what): void
    {
        [$class, $test] = explode('::', substr($id, strlen('Samples\\')), 2);
        $this->seen["$class.php"][$aspect][] = "$test:$what";
    }

    /** A warning that names no test class goes under "runner". */
    private function noteWarning(Event $event, string $kind): void
    {
        $subject = method_exists($event, 'test') ? $event->test()->id() : $event->message();
        if (preg_match('/Samples\\\\(\w+Test)/', $subject, $found)) {
            $this->seen["$found[1].php"]['warnings'][] = $kind;
        } else {
            $this->seen['runner']['warnings'][] = $kind;
            fwrite(STDERR, $event->message()."\n");
        }
    }

    /** Each function of Depot.php stands on one line. */
    private function noteCoverage(): void
    {
        $lines = file(getenv('SAMPLES').'/Depot.php');
        $data = CodeCoverage::instance()->codeCoverage()->getData();
        foreach ($data->lineCoverage() as $testsByLine) {
            foreach (array_filter($testsByLine) as $number => $tests) {
                preg_match('/function (\w+)/', $lines[$number - 1], $found);
                // Later versions count the hits, under a number for each test.
                $ids = method_exists($data, 'testIds') ? array_intersect_key($data->testIds(), $tests) : $tests;
                foreach ($ids as $id) {
                    $this->noteForTest($id, 'covered', $found[1]);
                }
            }
        }
    }

    /** @return array<string, array<string, string>> */
    private function views(): array
    {
        $join = static function (array $facts): string {
            sort($facts);

            return implode(' ', array_unique($facts));
        };

        return array_map(static fn (array $aspects): array => array_map($join, $aspects), $this->seen);
    }
}
