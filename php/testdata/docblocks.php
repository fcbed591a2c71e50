<?php

declare(strict_types=1);

// Prints the docblock that reflection gives to each class and member.

trait Shared
{
}

/** @return array<string, string> */
function docblocksOf(ReflectionClass $class): array
{
    $docblocks = [$class->name => (string) $class->getDocComment()];
    foreach ($class->getReflectionConstants() as $constant) {
        $docblocks["$class->name::$constant->name"] = (string) $constant->getDocComment();
    }
    foreach ($class->getProperties() as $property) {
        $docblocks["$class->name::\$$property->name"] = (string) $property->getDocComment();
    }
    foreach ($class->getMethods() as $method) {
        $docblocks["$class->name::$method->name()"] = (string) $method->getDocComment();
    }

    return $docblocks;
}

$seen = [];
foreach (json_decode(file_get_contents('php://stdin'), true) as $name => $source) {
    eval($source);
    $seen[$name] = docblocksOf(new ReflectionClass($name));
}
echo json_encode($seen);
