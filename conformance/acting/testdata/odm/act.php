<?php

declare(strict_types=1);

// Has the ODM's driver for the sample's spelling build each class's mapping.

use Doctrine\Common\Annotations\AnnotationReader;
use Doctrine\ODM\MongoDB\Mapping\ClassMetadata;
use Doctrine\ODM\MongoDB\Mapping\Driver\AnnotationDriver;
use Doctrine\ODM\MongoDB\Mapping\Driver\AttributeDriver;

require __DIR__.'/../project.php';
require __DIR__.'/../fields.php';

$project = new Project();
$driver = $project->hasAttributes ? new AttributeDriver([]) : new AnnotationDriver(new AnnotationReader());

$aspects = [];
foreach ($project->classes as $class) {
    $metadata = new ClassMetadata($class);
    $aspects["$class loads"] = attempt(static fn (): mixed => $driver->loadMetadataForClass($class, $metadata)) ?? true;
    $aspects[$class] = fieldsOf($metadata, ['fieldMappings', 'associationMappings', 'reflFields', 'instantiator']);
    foreach ($metadata->fieldMappings as $name => $mapping) {
        $aspects["$class::$name"] = fieldsOf($mapping);
    }
}
answer($aspects);
