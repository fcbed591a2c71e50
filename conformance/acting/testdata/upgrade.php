<?php

declare(strict_types=1);

// For a trial of an upgrade, in which an older release reads the annotations and a newer one the attributes.

/** @return list<string> the directories of the runtime's releases */
function releases(): array
{
    return explode(PATH_SEPARATOR, (string) getenv('ANNOLINT_RELEASES'));
}

/** Loads classes from this release before any other. */
function prefer(string $release): void
{
    $prefixes = json_decode(file_get_contents("$release/composer.json"), true)['autoload']['psr-4'];
    spl_autoload_register(static function (string $class) use ($release, $prefixes): void {
        foreach ($prefixes as $prefix => $dir) {
            $path = "$release/$dir/".strtr(substr($class, strlen($prefix)), '\\', '/').'.php';
            if (str_starts_with($class, $prefix) && is_file($path)) {
                require_once $path;
            }
        }
    }, true, true);
}
