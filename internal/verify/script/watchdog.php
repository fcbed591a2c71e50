<?php

declare(strict_types=1);

namespace Annolint\Verify;

/**
 * A shell beside PHP that ends it when annolint no longer reads, or when its time is up, and then removes its
 * temporary directory. annolint does that itself, but cannot where PHP is in a container or on another machine.
 */
final class Watchdog
{
    /** It prints the heartbeat of stream.go. Its arguments are PHP's id, the seconds and the directory. */
    private const SCRIPT = <<<'SH'
        trap '' PIPE HUP INT TERM
        end() {
            kill -STOP "$1"
            for child in $(cat /proc/"$1"/task/*/children || pgrep -P "$1"); do
                [ "$child" = $$ ] || end "$child"
            done
            kill -9 "$1"
        }
        left=$2
        while kill -0 "$1"; do
            if [ "$left" -le 0 ] || ! printf '\026'; then
                end "$1"
                sleep 1
                break
            fi
            left=$((left - 1))
            sleep 1 >/dev/null
        done
        rm -rf -- "$3"
        SH;

    /** @var resource|false */
    private static $process = false;

    public static function start(int $seconds, string $scratch): void
    {
        if (!\function_exists('proc_open') || !@is_executable('/bin/sh')) {
            return;
        }
        $arguments = [(string) getmypid(), (string) $seconds, $scratch];
        $command = ['/bin/sh', '-c', self::SCRIPT, 'annolint-watchdog', ...$arguments];
        self::$process = @proc_open($command, [0 => ['null'], 2 => ['null']], $pipes);
    }
}
