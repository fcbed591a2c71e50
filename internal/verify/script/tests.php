<?php

declare(strict_types=1);

namespace Annolint\Verify;

/** PHPUnit's tests, with their data sets and groups. PHPUnit lists them in a process of its own, and runs none. */
final class Tests
{
    private const SECTION = 'tests';
    private const SETTINGS = ['phpunit.xml', 'phpunit.dist.xml', 'phpunit.xml.dist'];

    public static function record(Project $project, Snapshot $snapshot): void
    {
        $program = $project->absolute($project->options['phpunit'] ?? $project->binDir().'/phpunit');
        if (isset($project->options['phpunit']) && !is_file($program)) {
            throw new Failure("$program does not exist; correct \"phpunit\" under [verify] in annolint.toml");
        }
        if ([] === array_filter(self::SETTINGS, 'is_file')) {
            $snapshot->skip(self::SECTION, 'there is no phpunit.xml');

            return;
        }
        if (!is_file($program)) {
            $snapshot->skip(self::SECTION, "$program does not exist");

            return;
        }
        $snapshot->cover(self::SECTION);
        $listing = self::listing($project, $program);
        self::recordMethods($listing, $snapshot);
        self::recordMethodsOfPHPUnit11($listing, $snapshot);
    }

    private static function listing(Project $project, string $program): \DOMDocument
    {
        $file = "$project->scratch/tests.xml";
        // The suite's own bootstrap file often resets a database.
        $bootstrap = $project->absolute($project->options['test-bootstrap'] ?? $project->autoloader());
        $arguments = ['--list-tests-xml', $file, '--bootstrap', $bootstrap];
        array_push($arguments, '--no-extensions', '--no-logging', '--no-coverage');
        if (!preg_match('/PHPUnit \d\./', self::run($project, $program, ['--version']))) {
            array_push($arguments, '--cache-directory', "$project->scratch/phpunit");
        }
        $printed = self::run($project, $program, $arguments);
        $listing = new \DOMDocument();
        if (!is_file($file) || !@$listing->load($file)) {
            $advice = 'If they need a bootstrap file, name it as "test-bootstrap" under [verify] in annolint.toml.';
            throw new Failure("PHPUnit cannot list the tests. $advice It said:\n".trim(substr($printed, 0, 1500)));
        }

        return $listing;
    }

    /** @param list<string> $arguments */
    private static function run(Project $project, string $program, array $arguments): string
    {
        $log = "$project->scratch/phpunit.log";
        file_put_contents($log, '');
        $command = [\PHP_BINARY, '-d', 'memory_limit=-1', '-d', 'include_path='.get_include_path(), $program, ...$arguments];
        $process = proc_open($command, [['pipe', 'r'], ['file', $log, 'a'], ['file', $log, 'a']], $pipes);
        if (false === $process) {
            throw new Failure('PHPUnit cannot be started');
        }
        fclose($pipes[0]);
        proc_close($process);

        return (string) file_get_contents($log);
    }

    private static function recordMethods(\DOMDocument $listing, Snapshot $snapshot): void
    {
        foreach ($listing->getElementsByTagName('testCaseMethod') as $method) {
            $test = $method->parentNode->getAttribute('name').'::'.$method->getAttribute('name');
            $dataSet = $method->hasAttribute('dataSet') ? trim($method->getAttribute('dataSet'), '#"') : null;
            self::add($snapshot, $test, $dataSet, explode(',', $method->getAttribute('groups')));
        }
    }

    private static function recordMethodsOfPHPUnit11(\DOMDocument $listing, Snapshot $snapshot): void
    {
        $groups = [];
        foreach ($listing->getElementsByTagName('test') as $member) {
            $groups[$member->getAttribute('id')][] = $member->parentNode->getAttribute('name');
        }
        foreach ($listing->getElementsByTagName('testMethod') as $method) {
            $id = $method->getAttribute('id');
            [$test, $dataSet] = explode('#', $id, 2) + [1 => null];
            self::add($snapshot, $test, $dataSet, $groups[$id] ?? []);
        }
    }

    /** @param list<string> $groups */
    private static function add(Snapshot $snapshot, string $test, ?string $dataSet, array $groups): void
    {
        $values = [null === $dataSet ? 'without data' : "data set $dataSet" => 'listed'];
        // The others are PHPUnit's own, and differ between its versions.
        foreach (preg_grep('/^(default$|__phpunit|$)/', $groups, \PREG_GREP_INVERT) as $group) {
            $values["group $group"] = 'listed';
        }
        $snapshot->add(self::SECTION, $test, $values);
    }
}
