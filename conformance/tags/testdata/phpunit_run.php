<?php

declare(strict_types=1);

// Takes a directory with phpunit.xml, Depot.php and test classes, and runs PHPUnit there, with pcov for coverage.
// Prints what phpunit_observer.php saw.

require __DIR__.'/child.php';

$child = new Child(['extension' => 'pcov', 'pcov.directory' => '.']);
$bootstrap = '--bootstrap='.__DIR__.'/phpunit_observer.php';
$phpunit = '(new PHPUnit\TextUI\Application())->run($argv);';
$child->run($phpunit, $bootstrap, '--no-progress', '--no-results', '--coverage-text=coverage.txt');
echo $child->take('observed.json');
