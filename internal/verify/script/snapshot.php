<?php

declare(strict_types=1);

namespace Annolint\Verify;

/** What the libraries see, as text: sections hold items, and items hold values by key. */
final class Snapshot
{
    /** Objects that nest deeper are services or cycles, and no metadata. */
    private const DEEPEST = 12;

    /** @var array<string, array<string, array<string, string>>> */
    private array $sections = [];
    /** @var array<string, string> */
    private array $skipped = [];

    public function cover(string $section): void
    {
        $this->sections[$section] ??= [];
    }

    public function skip(string $section, string $reason): void
    {
        $this->skipped[$section] = $reason;
    }

    /** @param array<string, string> $values */
    public function add(string $section, string $item, array $values): void
    {
        if ([] !== $values) {
            $this->sections[$section][$item] = $values + ($this->sections[$section][$item] ?? []);
        }
    }

    /** @return array{sections: object, skipped: object} */
    public function export(): array
    {
        $sections = [];
        foreach ($this->sections as $section => $items) {
            $sections[$section] = (object) array_map(static fn (array $values): object => (object) $values, $items);
        }

        return ['sections' => (object) $sections, 'skipped' => (object) $this->skipped];
    }

    /**
     * Gives each scalar in a value a key with dots. Null and an empty array count as absent, since a library
     * often has one in one spelling and the other in the other.
     *
     * @param mixed        $value
     * @param list<string> $ignored names of properties and keys to leave out
     *
     * @return array<string, string>
     */
    public static function flatten(string $key, $value, array $ignored = [], int $depth = 0): array
    {
        if (null === $value || $depth > self::DEEPEST || $value instanceof \Closure || $value instanceof \Reflector) {
            return [];
        }
        if ($value instanceof \UnitEnum) {
            return [$key => \get_class($value).'::'.$value->name];
        }
        if (!\is_array($value) && !\is_object($value)) {
            return [$key => var_export($value, true)];
        }
        $values = [];
        foreach ((array) $value as $name => $inner) {
            // The cast puts a class and two null bytes before the name of a private property.
            $parts = explode("\0", (string) $name);
            $name = end($parts);
            if (!\in_array($name, $ignored, true)) {
                $values += self::flatten(ltrim("$key.$name", '.'), $inner, $ignored, $depth + 1);
            }
        }
        if (\is_object($value) && $value instanceof \Symfony\Component\Validator\Constraint) {
            $values[$key] = \get_class($value);
        }

        return $values;
    }
}
