<?php

declare(strict_types=1);

namespace Annolint\Verify;

use Symfony\Component\Cache\Adapter\ArrayAdapter;
use Symfony\Component\Cache\Adapter\TagAwareAdapter;
use Symfony\Component\DependencyInjection\ContainerBuilder;
use Symfony\Component\DependencyInjection\Definition;
use Symfony\Contracts\Cache\TagAwareCacheInterface;

/** Keeps the container from the application's databases and caches. */
final class Isolation
{
    public static function apply(ContainerBuilder $builder): void
    {
        // A warmer may write into the project, or ask a database.
        foreach (array_keys($builder->findTaggedServiceIds('kernel.cache_warmer')) as $id) {
            $builder->getDefinition($id)->clearTag('kernel.cache_warmer');
        }
        foreach ($builder->getParameterBag()->all()['doctrine.connections'] ?? [] as $id) {
            $builder->findDefinition($id)->replaceArgument(0, Mappings::NO_DATABASE);
        }
        // A pool on a server or outside the cache directory would answer with the metadata from before a change.
        foreach (array_keys($builder->findTaggedServiceIds('cache.pool')) as $id) {
            $pool = $builder->getDefinition($id);
            if (!$pool->isAbstract()) {
                $builder->setDefinition($id, self::poolInMemory($builder, $pool));
            }
        }
    }

    private static function poolInMemory(ContainerBuilder $builder, Definition $pool): Definition
    {
        $adapter = $pool;
        while (null === $adapter->getClass() && method_exists($adapter, 'getParent')) {
            $adapter = $builder->findDefinition($adapter->getParent());
        }
        $inMemory = new Definition(ArrayAdapter::class);
        if (is_a((string) $adapter->getClass(), TagAwareCacheInterface::class, true)) {
            $inMemory = new Definition(TagAwareAdapter::class, [$inMemory]);
        }

        return $inMemory->setPublic($pool->isPublic());
    }

    /**
     * Symfony refuses a container with an %env(...)% that nothing uses, as is that of a replaced connection.
     * A service that is never built uses them all, and so none is read.
     */
    public static function useEveryVariable(ContainerBuilder $builder): void
    {
        $placeholders = [];
        foreach (array_keys($builder->getEnvCounters()) as $name) {
            $placeholders[] = $builder->getParameterBag()->get("env($name)");
        }
        $builder->register('annolint.variables', \ArrayObject::class)->setPublic(true)->addArgument($placeholders);
    }
}
