<?php

declare(strict_types=1);

// Has the bundle's driver list each class's uploadable fields, with the reader that the sample's settings choose.

use Doctrine\Common\Annotations\AnnotationReader;
use Symfony\Component\Yaml\Yaml;
use Vich\UploaderBundle\Metadata\Driver\AnnotationDriver;
use Vich\UploaderBundle\Metadata\Driver\AttributeDriver;
use Vich\UploaderBundle\Metadata\Driver\AttributeReader;

require __DIR__.'/../project.php';

$project = new Project();
$type = Yaml::parseFile("$project->dir/config/packages/vich_uploader.yaml")['vich_uploader']['metadata']['type'];
$driver = match (true) {
    'annotation' === $type => new AnnotationDriver(new AnnotationReader(), []),
    class_exists(AttributeDriver::class) => new AttributeDriver(new AttributeReader(), []),
    default => new AnnotationDriver(new AttributeReader(), []),
};

$aspects = [];
foreach ($project->classes as $class) {
    $aspects[$class] = $driver->loadMetadataForClass(new ReflectionClass($class))?->fields;
}
answer($aspects);
