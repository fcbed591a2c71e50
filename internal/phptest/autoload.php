<?php

declare(strict_types=1);

// Runs before a test's script. It loads classes from the releases that the test chose, as their composer.json says,
// and any other class from the include path, where Debian's packages are.

(static function (): void {
    $prefixes = [];
    $files = [];
    $classDirs = [];
    foreach (array_filter(explode(PATH_SEPARATOR, (string) getenv('ANNOLINT_RELEASES'))) as $dir) {
        $autoload = json_decode(file_get_contents("$dir/composer.json"), true)['autoload'] ?? [];
        foreach ($autoload['psr-4'] ?? [] as $prefix => $paths) {
            foreach ((array) $paths as $path) {
                $prefixes[] = [$prefix, "$dir/$path"];
            }
        }
        foreach ($autoload['psr-0'] ?? [] as $prefix => $path) {
            $prefixes[] = [$prefix, "$dir/$path/".strtr($prefix, '\\', '/')];
        }
        foreach ($autoload['classmap'] ?? [] as $path) {
            $classDirs[] = "$dir/$path";
        }
        foreach ($autoload['files'] ?? [] as $path) {
            $files[] = "$dir/$path";
        }
        // Symfony's repository has the contracts, but installs them as a package.
        if (is_dir("$dir/src/Symfony/Contracts")) {
            $prefixes[] = ['Symfony\\Contracts\\', "$dir/src/Symfony/Contracts"];
        }
    }

    $classMap = [];
    foreach (array_filter($classDirs, 'is_dir') as $dir) {
        foreach (new RegexIterator(new RecursiveIteratorIterator(new RecursiveDirectoryIterator($dir)), '/\.php$/') as $file) {
            $source = file_get_contents((string) $file);
            $pattern = '/^namespace ([^;]+);.*?^(?:final |abstract |readonly )*(?:class|interface|trait|enum) (\w+)/ms';
            if (preg_match($pattern, $source, $found)) {
                $classMap["$found[1]\\$found[2]"] = (string) $file;
            }
        }
    }

    spl_autoload_register(static function (string $class) use ($prefixes, $classMap): void {
        if (isset($classMap[$class])) {
            require_once $classMap[$class];

            return;
        }
        $isClaimed = false;
        foreach ($prefixes as [$prefix, $dir]) {
            if (0 !== strncmp($class, $prefix, \strlen($prefix))) {
                continue;
            }
            // Several packages share this prefix.
            $isClaimed = $isClaimed || 'Doctrine\\Common\\' !== $prefix;
            $path = "$dir/".strtr(substr($class, \strlen($prefix)), '\\', '/').'.php';
            if (is_file($path)) {
                require_once $path;

                return;
            }
        }
        // A class that the chosen release lacks must not come from another version.
        $path = $isClaimed ? false : stream_resolve_include_path(strtr($class, '\\', '/').'.php');
        if (false !== $path) {
            require_once $path;
        }
    });

    // Symfony installs a polyfill for this.
    if (!\function_exists('array_is_list')) {
        /** @param array<mixed> $values */
        function array_is_list(array $values): bool
        {
            return array_values($values) === $values;
        }
    }
    if (!\function_exists('trigger_deprecation')) {
        /** @param mixed ...$args */
        function trigger_deprecation(string $package, string $version, string $message, ...$args): void
        {
        }
    }
    foreach (array_filter($files, 'is_file') as $file) {
        require_once $file;
    }
})();
