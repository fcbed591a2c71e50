<?php

declare(strict_types=1);

// Loads the real libraries, and writes the files of a test to a directory that autoloads.

foreach (['Doctrine/Common/Annotations', 'Doctrine/ORM', 'Symfony/Component/Routing', 'Symfony/Component/Validator', 'Symfony/Component/Serializer',
    'Symfony/Bridge/Doctrine', 'Symfony/Component/ExpressionLanguage', 'Symfony/Component/Intl', 'Symfony/Component/PropertyAccess'] as $library) {
    require_once "$library/autoload.php";
}

/**
 * @param array<string, string> $files base64 sources by name
 *
 * @return array<class-string, string> the name of each class's file
 */
function install(array $files): array
{
    $dir = sys_get_temp_dir().'/annolint-'.bin2hex(random_bytes(8));
    mkdir($dir);
    register_shutdown_function(static fn (): bool => array_map('unlink', glob("$dir/*")) && rmdir($dir));
    $classes = [];
    foreach ($files as $name => $encoded) {
        file_put_contents("$dir/".md5($name), $source = base64_decode($encoded));
        preg_match('/^namespace ([^;]+);/m', $source, $namespace);
        preg_match_all('/^(?:final |abstract )?(?:class|trait|interface|enum) (\w+)/m', $source, $declared);
        foreach ($declared[1] as $short) {
            $classes[ltrim(($namespace[1] ?? '').'\\'.$short, '\\')] = $name;
        }
    }
    spl_autoload_register(static function (string $class) use ($classes, $dir): void {
        if (isset($classes[$class])) {
            require_once "$dir/".md5($classes[$class]);
        }
    });

    return $classes;
}

/** @return array<string, mixed> */
function input(): array
{
    return json_decode(file_get_contents('php://stdin'), true);
}
