<?php

declare(strict_types=1);

// Boots an application's kernel in each environment, and prints its settings and what it does.

use App\Kernel;
use App\Model\Customer;
use Symfony\Component\Config\Definition\Processor;
use Symfony\Component\DependencyInjection\ContainerInterface;
use Symfony\Component\HttpFoundation\Request;
use Symfony\Component\Routing\RouterInterface;
use Symfony\Component\Validator\Validator\ValidatorInterface;

require __DIR__.'/../load.php';
require_once 'Symfony/Bundle/FrameworkBundle/autoload.php';
require_once 'Symfony/Component/Yaml/autoload.php';

/**
 * Merges the settings with FrameworkBundle's own rules. A compiled container no longer has them.
 *
 * @return array<string, bool>
 */
function settings(Kernel $kernel): array
{
    $builder = (new ReflectionMethod($kernel, 'buildContainer'))->invoke($kernel);
    $blocks = $builder->getParameterBag()->resolveValue($builder->getExtensionConfig('framework'));
    $rules = $builder->getExtension('framework')->getConfiguration($blocks, $builder);
    $merged = (new Processor())->processConfiguration($rules, $blocks);

    return [
        'framework.annotations' => $merged['annotations']['enabled'],
        'framework.serializer.enable_annotations' => $merged['serializer']['enable_annotations'],
        'framework.validation.enable_annotations' => $merged['validation']['enable_annotations'],
    ];
}

/** @return list<string> */
function routes(RouterInterface $router): array
{
    $routes = [];
    foreach ($router->getRouteCollection() as $name => $route) {
        $details = json_encode([$route->getMethods(), $route->getRequirements(), $route->getDefaults()]);
        $routes[] = "$name {$route->getPath()} $details";
    }

    return $routes;
}

/** @return list<string> */
function violations(ValidatorInterface $validator): array
{
    $violations = [];
    foreach ($validator->validate(new Customer()) as $violation) {
        $violations[] = "{$violation->getPropertyPath()}: {$violation->getMessage()}";
    }

    return $violations;
}

function response(Kernel $kernel, string $method, string $path): string
{
    $response = $kernel->handle(Request::create($path, $method));

    // An error page may hold a stack trace, whose line numbers change with the spelling.
    return $response->isSuccessful() ? $response->getContent() : (string) $response->getStatusCode();
}

/** @return array<string, mixed> */
function behaviour(Kernel $kernel, ContainerInterface $container): array
{
    $serializer = $container->get('shop.serializer');

    return [
        'routes' => routes($container->get('router')),
        'violations' => violations($container->get('shop.validator')),
        'serialized' => $serializer->serialize(new Customer(), 'json', ['groups' => ['public']]),
        'injected' => $container->get(App\Service\Greeter::class)->hasSignature(),
        'responses' => [
            'GET /shop/hello/ada' => response($kernel, 'GET', '/shop/hello/ada'),
            'GET /shop/hello/42' => response($kernel, 'GET', '/shop/hello/42'),
            'POST /shop/hello/ada' => response($kernel, 'POST', '/shop/hello/ada'),
            'POST /refund' => response($kernel, 'POST', '/refund'),
        ],
    ];
}

['sources' => $sources, 'scratch' => $scratch, 'environments' => $environments] = input();

// With a cache from an earlier boot, the kernel would not read the sources at all.
$_SERVER['APP_CACHE_DIR'] = "$scratch/cache";
$_SERVER['APP_LOG_DIR'] = "$scratch/log";

spl_autoload_register(static function (string $class) use ($sources): void {
    $path = $sources.strtr(substr($class, strlen('App')), '\\', '/').'.php';
    if (str_starts_with($class, 'App\\') && is_file($path)) {
        require_once $path;
    }
});

$boots = [];
foreach ($environments as $environment) {
    $kernel = new Kernel($environment, false);
    $kernel->boot();
    $container = $kernel->getContainer();
    $boots[$environment] = [
        'projectDir' => $container->getParameter('kernel.project_dir'),
        'behaviour' => behaviour($kernel, $container),
        'settings' => settings($kernel),
    ];
    $kernel->shutdown();
}
echo json_encode($boots, JSON_THROW_ON_ERROR);
