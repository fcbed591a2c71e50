<?php

declare(strict_types=1);

// Prints whether a test that triggers a deprecation fails the run. On PHPUnit 9, Symfony's bridge decides that.

require __DIR__.'/../child.php';

// Symfony's repository has the bridge beside the components, but does not load it.
const WITH_BRIDGE = <<<'PHP'
    $symfony = dirname((new ReflectionClass(Symfony\Component\Yaml\Yaml::class))->getFileName(), 4);
    spl_autoload_register(function (string $class) use ($symfony): void {
        if (is_file($path = "$symfony/".strtr($class, '\\', '/').'.php')) {
            require $path;
        }
    });
    Symfony\Bridge\PhpUnit\DeprecationErrorHandler::register('max[total]=0');
    PHPUnit\TextUI\Command::main();
    PHP;
const ALONE = 'exit((new PHPUnit\TextUI\Application())->run([...$argv, "--configuration=eleven.xml"]));';

$child = new Child();
file_put_contents("$child->dir/eleven.xml", '<phpunit failOnDeprecation="true"><source ignoreSuppressionOfDeprecations="true"/></phpunit>');
echo json_encode(0 !== $child->run(class_exists(PHPUnit\TextUI\Application::class) ? ALONE : WITH_BRIDGE, 'OldTest.php'));
