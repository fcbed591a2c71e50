<?php

declare(strict_types=1);

// Takes a directory with phpunit.xml, Depot.php and test classes, and runs PHPUnit there, with pcov for coverage.
// Prints what phpunit_observer.php saw.

['dir' => $dir] = json_decode(stream_get_contents(STDIN), true);

// A test in a separate process needs these settings too, so they are in a file.
$settings = ['extension' => 'pcov', 'pcov.directory' => $dir, 'memory_limit' => '1G', 'display_errors' => 'stderr'];
foreach (['auto_prepend_file', 'include_path'] as $name) {
    $settings[$name] = ini_get($name);
}
foreach ($settings as $name => $value) {
    file_put_contents("$dir/run.ini", "$name=\"$value\"\n", FILE_APPEND);
}
putenv('PHP_INI_SCAN_DIR='.PATH_SEPARATOR.$dir);
putenv("SAMPLES=$dir");

file_put_contents("$dir/phpunit", '<?php (new PHPUnit\TextUI\Application())->run($argv);');
$command = [PHP_BINARY, 'phpunit', '--no-progress', '--no-results', '--coverage-text=coverage.txt'];
$command[] = '--bootstrap='.__DIR__.'/phpunit_observer.php';
proc_close(proc_open($command, [1 => STDERR, 2 => STDERR], $pipes, $dir));
echo file_get_contents("$dir/observed.json");
