<?php

declare(strict_types=1);

namespace Annolint\Verify;

/** PHPUnit's tests, with their data sets and groups. PHPUnit lists them in a process of its own, and runs none. */
final class Tests
{
    private const SECTION = 'tests';
    private const MOST_PRINTED = 32 << 20;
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
        if (!preg_match('/PHPUnit \d\./', self::run($program, ['--version']))) {
            array_push($arguments, '--cache-directory', "$project->scratch/phpunit");
        }
        $printed = self::run($program, $arguments);
        $listing = new \DOMDocument();
        if (!is_file($file) || !@$listing->load($file)) {
            $advice = 'If they need a bootstrap file, name it as "test-bootstrap" under [verify] in annolint.toml.';
            throw new Failure('PHPUnit cannot list the tests', $printed, $advice);
        }

        return $listing;
    }

    /** @param list<string> $arguments */
    private static function run(string $program, array $arguments): string
    {
        $settings = ['memory_limit' => ini_get('memory_limit'), 'include_path' => get_include_path()];
        $settings += ['opcache.enable' => '0', 'zend.exception_ignore_args' => '1'];
        $command = [\PHP_BINARY];
        foreach ($settings as $name => $value) {
            array_push($command, '-d', "$name=\"$value\"");
        }
        $streams = [['null'], ['pipe', 'w'], ['redirect', 1]];
        $process = proc_open([...$command, $program, ...$arguments], $streams, $pipes);
        if (false === $process) {
            throw new Failure('PHPUnit cannot be started');
        }
        $printed = (string) stream_get_contents($pipes[1], self::MOST_PRINTED);
        if (self::MOST_PRINTED === \strlen($printed)) {
            proc_terminate($process, 9);
            throw new Failure('PHPUnit printed too much, and was stopped', $printed);
        }
        proc_close($process);

        return $printed;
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
