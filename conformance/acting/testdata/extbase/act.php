<?php

declare(strict_types=1);

// Builds Extbase's ClassSchema of the sample, which is all that its validators, controllers and persistence ask.

use TYPO3\CMS\Extbase\Reflection\ClassSchema;

require __DIR__.'/../project.php';
require __DIR__.'/../upgrade.php';
require_once 'phpDocumentor/Reflection/DocBlock/autoload.php';

$project = new Project();
// The releases are Extbase and its core, and for an upgrade an older Extbase.
if (!$project->hasAttributes && isset(releases()[2])) {
    prefer(releases()[2]);
}

/** @return array<string, mixed> */
function described(ClassSchema $schema): array
{
    $members = [];
    foreach ($schema->getProperties() as $name => $property) {
        $members[$name] = array_filter([
            'lazy' => $property->isLazy(),
            'transient' => $property->isTransient(),
            'cascade' => $property->getCascadeValue(),
            'validators' => $property->getValidators(),
            'upload' => method_exists($property, 'getFileUpload') ? $property->getFileUpload() : null,
        ]);
    }
    foreach ($schema->getMethods() as $name => $method) {
        foreach ($method->getParameters() as $parameter) {
            $members["$name \${$parameter->getName()}"] = array_filter([
                'validators' => $parameter->getValidators(),
                'unchecked' => $parameter->ignoreValidation(),
            ]);
        }
    }

    return array_filter($members);
}

$aspects = [];
foreach ($project->classes as $class) {
    $aspects[$class] = attempt(static fn (): array => described(new ClassSchema($class)));
}
answer($aspects);
