<?php

declare(strict_types=1);

namespace Annolint\Verify;

/** A stream wrapper that runs code as if it stood in a given file. */
final class Source
{
    /** @var resource|null */
    public $context;
    private static string $code;
    private static string $file;
    private string $unread;

    public static function run(string $code, string $file): void
    {
        self::$code = $code;
        self::$file = $file;
        stream_wrapper_register('annolint', self::class);
        include 'annolint://source';
        stream_wrapper_unregister('annolint');
    }

    public function stream_open(string $path, string $mode, int $options, ?string &$openedPath): bool
    {
        $this->unread = self::$code;
        $openedPath = self::$file;

        return true;
    }

    public function stream_read(int $count): string
    {
        $part = substr($this->unread, 0, $count);
        $this->unread = (string) substr($this->unread, $count);

        return $part;
    }

    public function stream_eof(): bool
    {
        return '' === $this->unread;
    }

    /** @return array<string, int> */
    public function stream_stat(): array
    {
        return ['size' => \strlen(self::$code)];
    }

    public function stream_set_option(int $option, int $first, ?int $second): bool
    {
        return false;
    }
}
