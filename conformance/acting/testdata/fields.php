<?php

declare(strict_types=1);

/**
 * Returns the fields of a library's metadata as plain values, without those that are not set.
 *
 * @param list<string> $omitted the names of fields that only describe the run
 */
function fieldsOf(mixed $value, array $omitted = []): mixed
{
    if ($value instanceof Reflector || $value instanceof Closure) {
        return null;
    }
    if (\is_object($value) && $value instanceof Stringable) {
        return (string) $value;
    }
    if (!\is_object($value) && !\is_array($value)) {
        return $value;
    }
    $fields = [];
    foreach ((array) $value as $name => $field) {
        // The name of a property that is not public has a prefix, which ends with a zero byte.
        $name = \is_object($value) ? substr(strrchr("\0$name", "\0"), 1) : $name;
        if (!\in_array($name, $omitted, true)) {
            $fields[$name] = fieldsOf($field, $omitted);
        }
    }

    return array_filter($fields, static fn (mixed $field): bool => !\in_array($field, [null, false, []], true));
}
