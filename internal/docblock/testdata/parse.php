<?php

declare(strict_types=1);

// Prints what Doctrine's own parser makes of each base64 docblock.

require 'Doctrine/Common/Annotations/autoload.php';

/** @Annotation */
class A
{
    public const K = 'k';

    /** @param array<string, mixed> $values */
    public function __construct(public array $values)
    {
    }
}

/** @Annotation */
final class Bb extends A
{
}

function describe(mixed $value): string
{
    if (\is_array($value)) {
        return '{'.implode(',', array_map(static fn (int|string $key): string => $key.'='.describe($value[$key]), array_keys($value))).'}';
    }
    if ($value instanceof A) {
        ksort($value->values);
    }

    return match (true) {
        $value instanceof A => $value::class.describe($value->values),
        \is_string($value) => '"'.$value.'"',
        \is_float($value) => sprintf('%.3f', $value + 0.0),
        // Doctrine lets "key=value" through where it expected a plain value.
        \is_object($value) => throw new LogicException('not a value'),
        default => json_encode($value),
    };
}

$results = [];
foreach (json_decode(file_get_contents('php://stdin')) as $encoded) {
    $parser = new Doctrine\Common\Annotations\DocParser();
    $parser->setIgnoredAnnotationNames(['param' => true]);
    try {
        $results[] = describe(@$parser->parse(base64_decode($encoded)));
    } catch (Throwable) {
        $results[] = 'throws';
    }
}
echo json_encode($results, JSON_INVALID_UTF8_SUBSTITUTE);
