<?php

declare(strict_types=1);

namespace Annolint\Verify;

/** Sends messages to annolint. channel.go describes their form. */
final class Channel
{
    private string $marker;
    private string $key;
    /** @var resource A handle of its own is not touched by the application's output buffers. */
    private $output;
    private int $count = 0;
    /** @var array<string, true> the variables that annolint has been told */
    private array $told = [];

    public function __construct(string $marker, string $key)
    {
        $this->marker = $marker;
        $this->key = $key;
        $this->output = fopen('php://stdout', 'w');
    }

    /** @param array<string, mixed> $message */
    public function send(array $message): void
    {
        $text = (string) json_encode($message, \JSON_INVALID_UTF8_SUBSTITUTE);
        $number = ++$this->count;
        $pad = '';
        while (\strlen($pad) < \strlen($text)) {
            $pad .= hash('sha256', "$this->key:$number:".\strlen($pad), true);
        }
        fwrite($this->output, "$this->marker$number:".base64_encode($text ^ $pad)."\n");
    }

    /** Tells annolint the environment, so that it can hide the secrets in whatever comes later. */
    public function tellEnvironment(): void
    {
        $fromFiles = explode(',', $_SERVER['SYMFONY_DOTENV_VARS'] ?? $_ENV['SYMFONY_DOTENV_VARS'] ?? '');
        // Of two variables with one value, the last gives it its name in a stored file.
        foreach ([array_reverse($_ENV + $_SERVER + getenv(), true), $_SERVER, getenv()] as $environment) {
            $variables = [];
            foreach (array_filter($environment, 'is_string') as $name => $value) {
                $source = \in_array($name, $fromFiles, true) ? 'dotenv' : 'environment';
                $variables[] = ['name' => (string) $name, 'value' => $value, 'source' => $source];
            }
            $this->tell($variables);
        }
    }

    /**
     * Tells annolint each string in a tree of values.
     *
     * @param array<mixed> $values
     */
    public function tellAll(array $values, string $source): void
    {
        $this->tell(iterator_to_array(self::stringsIn('', $values, $source), false));
    }

    /**
     * @param array<mixed> $values
     *
     * @return \Generator<array{name: string, value: string, source: string}>
     */
    private static function stringsIn(string $path, array $values, string $source): \Generator
    {
        foreach ($values as $key => $value) {
            $name = \is_int($key) && '' !== $path ? $path : ltrim("$path.$key", '.');
            if (\is_array($value)) {
                yield from self::stringsIn($name, $value, $source);
            } elseif (\is_string($value)) {
                yield ['name' => $name, 'value' => $value, 'source' => $source];
            }
        }
    }

    /** @param list<array{name: string, value: string, source: string}> $variables */
    private function tell(array $variables): void
    {
        $news = [];
        foreach ($variables as $variable) {
            $id = implode("\0", $variable);
            if (!isset($this->told[$id])) {
                $this->told[$id] = true;
                $news[] = $variable;
            }
        }
        if ([] !== $news) {
            $this->send(['variables' => $news]);
        }
    }
}
