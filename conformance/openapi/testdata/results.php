<?php

declare(strict_types=1);

/** Sorts the keys of each JSON object, since their order means nothing. */
function sorted(mixed $value): mixed
{
    if (\is_array($value)) {
        return array_map('sorted', $value);
    }
    if (!$value instanceof stdClass) {
        return $value;
    }
    $members = get_object_vars($value);
    ksort($members);

    return (object) array_map('sorted', $members);
}

/** Throws for a broken attribute on the class or its methods, which some releases pass over in silence. */
function instantiateAttributes(string $class): void
{
    $reflection = new ReflectionClass($class);
    foreach ([$reflection, ...$reflection->getMethods()] as $declaration) {
        foreach ($declaration->getAttributes() as $attribute) {
            $attribute->newInstance();
        }
    }
}

/**
 * Loads each file that standard input names, and prints what $describe makes of it.
 *
 * @param callable(string, string): mixed $describe gets the file's path and its namespace
 */
function printResults(callable $describe): void
{
    // The libraries warn of much that they then put into the document anyway.
    set_error_handler(static fn (): bool => true);
    $results = [];
    foreach (json_decode(stream_get_contents(\STDIN), true) as $path) {
        try {
            require_once $path;
            $json = json_encode($describe($path, basename($path, '.php')), \JSON_THROW_ON_ERROR);
            $results[basename($path)] = json_encode(sorted(json_decode($json)), \JSON_UNESCAPED_SLASHES);
        } catch (Throwable $thrown) {
            $results[basename($path)] = 'throws '.$thrown->getMessage();
        }
    }
    echo json_encode($results, \JSON_INVALID_UTF8_SUBSTITUTE);
}
