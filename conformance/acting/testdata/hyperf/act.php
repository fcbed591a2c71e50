<?php

declare(strict_types=1);

// Has Hyperf's scanner collect the sample, and its two routers build their routes from that.
// In an upgrade, an older release reads the annotations.

use Hyperf\Di\Annotation\AnnotationCollector;
use Hyperf\Di\Annotation\AnnotationReader;
use Hyperf\Di\Annotation\AspectCollector;
use Hyperf\Di\Annotation\MultipleAnnotation;
use Hyperf\Di\Annotation\ScanConfig;
use Hyperf\Di\Annotation\Scanner;
use Hyperf\HttpServer\Annotation\Middleware;
use Hyperf\HttpServer\Annotation\Middlewares;
use Hyperf\HttpServer\MiddlewareManager;
use Hyperf\HttpServer\Router\DispatcherFactory;
use Symfony\Component\EventDispatcher\EventDispatcher;

require __DIR__.'/../project.php';
require __DIR__.'/../upgrade.php';
require_once 'FastRoute/autoload.php';

$project = new Project();
define('BASE_PATH', $project->dir);

// The releases are doctrine/annotations and Hyperf, and for an upgrade the older hyperf/contract within its repository.
$isUpgrade = isset(releases()[2]);
if ($isUpgrade && !$project->hasAttributes) {
    prefer(dirname(releases()[2], 2));
    require_once dirname(releases()[2]).'/utils/src/Functions.php';
}

/** @param list<class-string> $classes */
function scan(array $classes): bool
{
    // The constructor wants a class loader, which only the writing of proxies uses.
    $scanner = (new ReflectionClass(Scanner::class))->newInstanceWithoutConstructor();
    (new ReflectionProperty($scanner, 'scanConfig'))->setValue($scanner, new ScanConfig(false, ''));
    foreach ($classes as $class) {
        $scanner->collect(new AnnotationReader(), new ReflectionClass($class));
    }

    return true;
}

/** Returns what aspects and listeners find in the collector. The middlewares show in the routes. */
function plain(mixed $value): mixed
{
    if ($value instanceof MultipleAnnotation) {
        return plain($value->toAnnotations());
    }
    if (is_object($value)) {
        return plain(get_object_vars($value)) ?: true;
    }
    if (!is_array($value)) {
        return $value;
    }
    unset($value[Middleware::class], $value[Middlewares::class]);
    ksort($value);

    return array_filter(array_map('plain', $value), static fn (mixed $item): bool => null !== $item && [] !== $item);
}

/** @return list<string> */
function middlewares(string $server, string $path, string $method): array
{
    $name = static fn (string|object $one): string => is_string($one) ? $one : $one->middleware;

    return array_values(array_map($name, MiddlewareManager::get($server, $path, $method)));
}

/** @return array<string, string> */
function routes(object $factory, string $server): array
{
    $routes = [];
    foreach ($factory->getRouter($server)->getData()[0] as $method => $handlers) {
        foreach ($handlers as $path => $handler) {
            $steps = [...middlewares($server, $path, $method), implode('::', $handler->callback)];
            $routes["$method $path"] = implode(' > ', $steps);
        }
    }
    ksort($routes);

    return $routes;
}

function rpcRouter(): object
{
    return new Hyperf\RpcServer\Router\DispatcherFactory(new EventDispatcher(), new Hyperf\Rpc\PathGenerator\PathGenerator());
}

$aspects = [
    'scan' => attempt(static fn (): bool => scan($project->classes)),
    'http' => attempt(static fn (): array => routes(new DispatcherFactory(), 'http')),
    'rpc' => attempt(static fn (): array => routes(rpcRouter(), 'jsonrpc-http')),
];
foreach ($project->classes as $class) {
    $collected = plain(AnnotationCollector::get($class, []));
    // The versions differ in the defaults and in the names of properties.
    $aspects[$class] = $isUpgrade ? array_keys($collected['_c'] ?? []) : $collected;
}
if (!$isUpgrade) {
    $aspects['aspects'] = plain(AspectCollector::getRules());
    $aspects['cache listeners'] = plain(Hyperf\Cache\CacheListenerCollector::list());
    $aspects['constants'] = plain(Hyperf\Constants\ConstantsCollector::list());
    $aspects['model listeners'] = plain(Hyperf\ModelListener\Collector\ListenerCollector::list());
}
answer($aspects);
