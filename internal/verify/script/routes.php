<?php

declare(strict_types=1);

namespace Annolint\Verify;

use Symfony\Component\Routing\RouteCollection;

/** The routes, in the order in which they are tried. */
final class Routes
{
    /** Returns the routes before the router fills in parameters, which may be secrets. */
    public static function load(Application $app): ?RouteCollection
    {
        $loader = $app->service('routing.loader');
        if (null === $loader || !$app->container->has('router')) {
            return null;
        }

        return $loader->load($app->container->getParameter('router.resource'), $app->routeType);
    }

    public static function record(RouteCollection $routes, Snapshot $snapshot): void
    {
        $snapshot->cover('routes');
        $previous = 'none';
        foreach ($routes->all() as $name => $route) {
            $methods = $route->getMethods();
            sort($methods);
            $snapshot->add('routes', (string) $name, ['previous route' => $previous] + Snapshot::flatten('', [
                'path' => $route->getPath(),
                'host' => $route->getHost() ?: null,
                'methods' => implode(' ', $methods) ?: null,
                'schemes' => $route->getSchemes(),
                'condition' => $route->getCondition() ?: null,
                'requirements' => $route->getRequirements(),
                // A default of null makes its parameter optional.
                'defaults' => array_map(static fn ($value) => $value ?? 'null', $route->getDefaults()),
                'options' => $route->getOptions(),
            ], ['compiler_class']));
            $previous = (string) $name;
        }
    }
}
