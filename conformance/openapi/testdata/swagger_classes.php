<?php

declare(strict_types=1);

// Prints the keys and children of each annotation class of the release whose directory is on standard input.

/** @return array<string, string> */
function keysOf(ReflectionClass $class): array
{
    $keys = [];
    foreach ($class->getProperties(ReflectionProperty::IS_PUBLIC) as $property) {
        if (!$property->isStatic() && '_' !== $property->name[0]) {
            $declared = $class->getStaticPropertyValue('_types')[$property->name] ?? '';
            $keys[$property->name] = \is_string($declared) ? $declared : '';
        }
    }
    $attribute = 'OpenApi\Attributes\\'.$class->getShortName();
    if (class_exists($attribute)) {
        foreach ((new ReflectionMethod($attribute, '__construct'))->getParameters() as $parameter) {
            $keys[$parameter->name] = (string) ($parameter->getType() ?? $keys[$parameter->name] ?? '');
        }
    }

    return $keys;
}

/** @return list<array{class: string, key: string, name: string, isList: bool}> */
function childrenOf(ReflectionClass $class): array
{
    $nested = $class->getStaticPropertyValue('_nested');
    // Processors move these two, so no table has them.
    if (\in_array($class->getShortName(), ['Response', 'RequestBody', 'Parameter'], true)) {
        $nested += ['\JsonContent' => 'content', '\XmlContent' => 'content'];
    }
    if ('Operation' === $class->getParentClass()->getShortName()) {
        foreach (['Path', 'Query', 'Header', 'Cookie'] as $in) {
            if (class_exists("OpenApi\\Attributes\\{$in}Parameter")) {
                $nested["OpenApi\\Annotations\\{$in}Parameter"] = ['parameters', 'name'];
            }
        }
    }
    $children = [];
    foreach ($nested as $child => $slot) {
        $children[] = [
            'class' => substr(strrchr($child, '\\'), 1),
            'key' => ((array) $slot)[0],
            'name' => ((array) $slot)[1] ?? '',
            'isList' => \is_array($slot),
        ];
    }

    return $children;
}

$classes = [];
foreach (glob(json_decode(stream_get_contents(\STDIN)).'/src/Annotations/*.php') as $path) {
    $class = new ReflectionClass('OpenApi\Annotations\\'.basename($path, '.php'));
    if ($class->isInstantiable()) {
        $classes[$class->getShortName()] = ['keys' => (object) keysOf($class), 'children' => childrenOf($class)];
    }
}
echo json_encode($classes);
