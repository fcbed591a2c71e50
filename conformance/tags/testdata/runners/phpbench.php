<?php

declare(strict_types=1);

// Runs PHPBench. Prints the calls that the subjects have noted, and what its results say apart from times.

require __DIR__.'/../child.php';

$child = new Child();
$status = $child->run(Child::installed('phpbench/phpbench').'PhpBench\PhpBench::run();', 'run', '--dump-file=results.xml');
$seen = ['status' => $status, 'calls' => $child->take('calls')];
$results = new DOMDocument();
$results->loadXML($child->take('results.xml'));
foreach ($results->getElementsByTagName('subject') as $subject) {
    $facts = [];
    foreach ($subject->getElementsByTagName('*') as $element) {
        $attributes = array_column(iterator_to_array($element->attributes), 'value', 'name');
        $facts[] = match ($element->tagName) {
            'executor', 'group', 'variant', 'parameter' => $element->tagName.'('.http_build_query($attributes).')',
            'stats', 'parameter-set' => '',
            default => $element->tagName,
        };
    }
    $seen[$subject->getAttribute('name')] = implode(' ', array_filter($facts));
}
echo json_encode($seen);
