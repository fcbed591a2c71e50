<?php

// Reads a list of YAML texts, and prints what Symfony's parser makes of each.

declare(strict_types=1);

use Symfony\Component\Yaml\Exception\ParseException;
use Symfony\Component\Yaml\Tag\TaggedValue;
use Symfony\Component\Yaml\Yaml;

final class Mode
{
    public const ON = 'the value of a constant';
}

/** @return array{kind: string, text?: string, keys?: list<string>, values?: list<array<string, mixed>>} */
function describe(mixed $value): array
{
    return match (true) {
        $value === null => ['kind' => 'null'],
        $value instanceof TaggedValue, $value === Mode::ON => ['kind' => 'tagged'],
        $value instanceof DateTimeInterface => ['kind' => 'date'],
        is_bool($value) => ['kind' => 'text', 'text' => base64_encode($value ? 'true' : 'false')],
        is_string($value) => ['kind' => 'text', 'text' => base64_encode($value)],
        is_array($value) => [
            'kind' => 'array',
            'keys' => array_map('strval', array_keys($value)),
            'values' => array_map('describe', array_values($value)),
        ],
        default => ['kind' => 'number', 'text' => base64_encode(var_export($value, true))],
    };
}

/** @return array{value?: array<string, mixed>, error?: string, line?: int} */
function answer(string $text): array
{
    try {
        $flags = Yaml::PARSE_CONSTANT | Yaml::PARSE_CUSTOM_TAGS | Yaml::PARSE_DATETIME;

        return ['value' => describe(@Yaml::parse($text, $flags))];
    } catch (Throwable $error) {
        return ['error' => $error->getMessage(), 'line' => $error instanceof ParseException ? $error->getParsedLine() : 0];
    }
}

$texts = json_decode((string) stream_get_contents(STDIN), true, flags: JSON_THROW_ON_ERROR);
echo json_encode(array_map('answer', $texts), JSON_THROW_ON_ERROR | JSON_INVALID_UTF8_SUBSTITUTE);
