<?php

declare(strict_types=1);

// Prints the type of each parameter of API Platform's annotation classes.

$classes = [];
foreach (['ApiResource', 'ApiProperty', 'ApiFilter', 'ApiSubresource'] as $class) {
    $constructor = new ReflectionMethod("ApiPlatform\\Core\\Annotation\\$class", '__construct');
    foreach ($constructor->getParameters() as $parameter) {
        $classes[$class][$parameter->name] = (string) $parameter->getType();
    }
}
echo json_encode($classes);
