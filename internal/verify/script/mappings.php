<?php

declare(strict_types=1);

namespace Annolint\Verify;

use Doctrine\DBAL\DriverManager;
use Doctrine\ORM\EntityManager;
use Doctrine\ORM\EntityManagerInterface;
use Doctrine\ORM\Mapping\ClassMetadata;

/** The ORM's mappings. */
final class Mappings
{
    /** The ORM asks for a platform to pick its id generators. This one needs no server, and is never opened. */
    public const NO_DATABASE = ['driver' => 'pdo_sqlite', 'memory' => true];

    /** What is derived from the rest, or is no data. */
    private const IGNORED = [
        'reflFields', 'reflClass', 'propertyAccessors', 'instantiator', 'namingStrategy', 'typedFieldMapper',
        'idGenerator', 'fieldNames', 'columnNames',
    ];

    /** @return array<string, EntityManagerInterface> what the bootstrap file returns, by name */
    public static function fromBootstrap(string $file): array
    {
        if (!is_file($file)) {
            throw new Failure("$file does not exist; correct \"bootstrap\" under [verify] in annolint.toml");
        }
        $returned = (static fn () => require $file)();
        if (\is_object($returned) && method_exists($returned, 'getDefaultManager')) {
            $returned = $returned->getDefaultManager();
        }
        $managers = \is_array($returned) && [] !== $returned ? $returned : ['default' => $returned];
        foreach ($managers as $manager) {
            if (!$manager instanceof EntityManagerInterface) {
                throw new Failure("$file must return an entity manager, or an array of them");
            }
        }

        return $managers;
    }

    /** @param array<string, EntityManagerInterface> $managers */
    public static function record(array $managers, Snapshot $snapshot): void
    {
        $snapshot->cover('mappings');
        foreach ($managers as $name => $manager) {
            $detached = self::detached($manager);
            foreach ($detached->getMetadataFactory()->getAllMetadata() as $metadata) {
                $values = Snapshot::flatten('', $metadata, self::IGNORED);
                $values += Snapshot::flatten('declaredGenerator', self::declaredGenerator($detached, $metadata->name));
                $values += Snapshot::flatten('fieldOrder', implode(' ', array_keys($metadata->fieldMappings)));
                $snapshot->add('mappings', 'default' === $name ? $metadata->name : "$metadata->name in $name", $values);
            }
        }
    }

    /** Returns a manager with the same drivers and listeners, no cache that may be stale, and no database. */
    private static function detached(EntityManagerInterface $manager): EntityManager
    {
        $config = clone $manager->getConfiguration();
        $forgetCaches = function (): void {
            $holder = property_exists($this, 'attributes') ? 'attributes' : '_attributes';
            unset($this->{$holder}['metadataCache'], $this->{$holder}['metadataCacheImpl']);
        };
        $forgetCaches->call($config);
        $events = $manager->getEventManager();
        $connection = DriverManager::getConnection(self::NO_DATABASE, null, $events);
        if ((new \ReflectionMethod(EntityManager::class, '__construct'))->isPublic()) {
            return new EntityManager($connection, $config, $events);
        }

        return EntityManager::create($connection, $config, $events);
    }

    /** The finished mapping has what SQLite makes of AUTO, which would hide a change from AUTO to IDENTITY. */
    private static function declaredGenerator(EntityManager $manager, string $class): ?int
    {
        $config = $manager->getConfiguration();
        $metadata = new ClassMetadata($class, $config->getNamingStrategy());
        $metadata->initializeReflection($manager->getMetadataFactory()->getReflectionService());
        try {
            $config->getMetadataDriverImpl()->loadMetadataForClass($class, $metadata);
        } catch (\Throwable $needsItsParent) {
            return null;
        }

        return $metadata->generatorType;
    }
}
