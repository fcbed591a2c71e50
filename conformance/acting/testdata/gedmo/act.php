<?php

declare(strict_types=1);

// Has each extension read each class, beside the mapper's driver for the sample's spelling. It also removes an invoice.

use Doctrine\Common\Annotations\AnnotationReader;
use Doctrine\DBAL\DriverManager;
use Doctrine\ODM\MongoDB\Mapping as ODM;
use Doctrine\ORM\Configuration;
use Doctrine\ORM\EntityManager;
use Doctrine\ORM\Mapping as ORM;
use Doctrine\ORM\Tools\SchemaTool;
use Gedmo\Mapping\ExtensionMetadataFactory;
use Gedmo\SoftDeleteable\SoftDeleteableListener;
use Symfony\Component\Cache\Adapter\ArrayAdapter;

require __DIR__.'/../project.php';
require 'Doctrine/ORM/autoload.php';

const EXTENSIONS = [
    'Blameable', 'IpTraceable', 'Loggable', 'References', 'Sluggable', 'SoftDeleteable', 'Sortable', 'Timestampable',
    'Translatable', 'Tree', 'Uploadable',
];

function managerOf(Project $project): EntityManager
{
    $configuration = new Configuration();
    $configuration->setMetadataDriverImpl($project->hasAttributes ? new ORM\Driver\AttributeDriver([]) : new ORM\Driver\AnnotationDriver(new AnnotationReader()));
    $configuration->setProxyDir($project->dir);
    $configuration->setProxyNamespace('Proxies');

    return EntityManager::create(DriverManager::getConnection(['driver' => 'pdo_sqlite', 'memory' => true]), $configuration);
}

function factoryOf(EntityManager $manager, string $extension): ExtensionMetadataFactory
{
    return new ExtensionMetadataFactory($manager, "Gedmo\\$extension", new AnnotationReader(), new ArrayAdapter());
}

/** @return array<string, mixed> */
function integrityOfReviews(Project $project, EntityManager $manager): array
{
    $mapper = $project->hasAttributes ? new ODM\Driver\AttributeDriver([]) : new ODM\Driver\AnnotationDriver(new AnnotationReader());
    $metadata = new ODM\ClassMetadata(App\Review::class);
    $mapper->loadMetadataForClass(App\Review::class, $metadata);
    // A document manager needs MongoDB's client, so the factory is asked which driver goes with the ODM's.
    $factory = factoryOf($manager, 'ReferenceIntegrity');
    $settings = [];
    (new ReflectionMethod($factory, 'getDriver'))->invoke($factory, $mapper)->readExtendedMetadata($metadata, $settings);

    return $settings;
}

function rowsAfterRemoval(EntityManager $manager): int
{
    $listener = new SoftDeleteableListener();
    $listener->setAnnotationReader(new AnnotationReader());
    $manager->getEventManager()->addEventSubscriber($listener);
    (new SchemaTool($manager))->createSchema([$manager->getClassMetadata(App\Invoice::class)]);
    $invoice = new App\Invoice();
    $manager->persist($invoice);
    $manager->flush();
    $manager->remove($invoice);
    $manager->flush();

    return (int) $manager->getConnection()->fetchOne('SELECT COUNT(*) FROM Invoice');
}

$project = new Project();
$manager = managerOf($project);
$aspects = [
    'integrity of reviews' => attempt(static fn (): array => integrityOfReviews($project, $manager)),
    'invoices after removal' => attempt(static fn (): int => rowsAfterRemoval(managerOf($project))),
];
foreach (array_diff($project->classes, [App\Review::class, App\Stored::class]) as $class) {
    foreach (EXTENSIONS as $extension) {
        $settings = attempt(static fn (): array => factoryOf($manager, $extension)->getExtensionMetadata($manager->getClassMetadata($class)));
        $aspects["$class $extension"] = \is_array($settings) ? array_filter(array_diff_key($settings, ['useObjectClass' => 0])) : $settings;
    }
}
answer(array_filter($aspects, static fn (mixed $aspect): bool => [] !== $aspect));
