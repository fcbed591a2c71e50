<?php

declare(strict_types=1);

// Takes plugins' sources, and prints the definition that Drupal's discovery gets from each, by the path of each value.

use Drupal\Component\Annotation\AnnotationInterface;
use Drupal\Component\Annotation\Doctrine\SimpleAnnotationReader;
use Drupal\Core\StringTranslation\TranslatableMarkup;

require __DIR__.'/drupal_setup.php';

/** @return array<string, string> */
function flattened(mixed $value, string $path): array
{
    if ($value instanceof TranslatableMarkup) {
        $parts = [$value->getUntranslatedString(), $value->getArguments(), $value->getOptions()];

        return [$path => 't'.json_encode($parts)];
    }
    if (!is_array($value) && !is_object($value) || [] === $value) {
        return [$path => json_encode($value, JSON_PRESERVE_ZERO_FRACTION)];
    }
    $flat = is_object($value) ? ["$path/" => $value::class] : [];
    foreach ((array) $value as $key => $item) {
        // The name of a property that is not public starts with its class.
        $flat += flattened($item, $path.'/'.preg_replace('/^\0.*\0/', '', (string) $key));
    }

    return $flat;
}

/** @param list<string> $namespaces */
function definition(ReflectionClass $class, array $namespaces): array|object
{
    $reader = new SimpleAnnotationReader();
    foreach ($namespaces as $namespace) {
        $reader->addNamespace($namespace);
    }
    $plugin = ($class->getAttributes()[0] ?? null)?->newInstance()
        ?? $reader->getClassAnnotation($class, AnnotationInterface::class);
    $plugin->setClass($class->name);
    if (!$plugin->getProvider()) {
        $plugin->setProvider('depot');
    }

    return $plugin->get();
}

set_error_handler(fn (int $level, string $text): bool => throw new ErrorException($text), E_WARNING);
$input = json_decode(stream_get_contents(STDIN), true);
$views = [];
foreach ($input['files'] as $name => $source) {
    eval(substr($source, strlen('<?php')));
    $class = new ReflectionClass('Drupal\depot\Plugin\\'.basename($name, '.php'));
    try {
        $views[$name] = flattened(definition($class, $input['namespaces']), '');
    } catch (Throwable $thrown) {
        $views[$name] = ['throws' => $thrown->getMessage()];
    }
}
echo json_encode($views, JSON_THROW_ON_ERROR);
