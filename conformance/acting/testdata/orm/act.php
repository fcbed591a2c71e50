<?php

declare(strict_types=1);

// Has the ORM's metadata factory build each class's mapping, with the driver for the sample's spelling.

use Doctrine\Common\Annotations\AnnotationReader;
use Doctrine\DBAL\DriverManager;
use Doctrine\ORM\Configuration;
use Doctrine\ORM\EntityManager;
use Doctrine\ORM\Mapping\Driver\AnnotationDriver;
use Doctrine\ORM\Mapping\Driver\AttributeDriver;

require __DIR__.'/../project.php';
require 'Doctrine/ORM/autoload.php';

$project = new Project();
$driver = $project->hasAttributes ? new AttributeDriver([]) : new AnnotationDriver(new AnnotationReader());
$configuration = new Configuration();
$configuration->setMetadataDriverImpl($driver);
$configuration->setProxyDir($project->dir);
$configuration->setProxyNamespace('Proxies');
$manager = EntityManager::create(DriverManager::getConnection(['driver' => 'pdo_sqlite', 'memory' => true]), $configuration);

$aspects = [];
foreach ($project->classes as $class) {
    if (!$driver->isTransient($class) || str_ends_with($class, 'Size')) {
        $aspects[$class] = attempt(static function () use ($manager, $class): array {
            $mapping = get_object_vars($manager->getClassMetadata($class));
            $mapping['idGenerator'] = get_debug_type($mapping['idGenerator']);
            unset($mapping['reflClass'], $mapping['reflFields']);

            return array_filter($mapping);
        });
    }
}
answer($aspects);
