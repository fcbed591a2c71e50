<?php

declare(strict_types=1);

// Prints the document that NelmioApiDocBundle generates from the controller of each file.

use Doctrine\Common\Annotations\AnnotationReader;
use Nelmio\ApiDocBundle\Routing\FilteredRouteCollectionBuilder;
use OpenApi\Generator;
use Symfony\Bundle\FrameworkBundle\Routing\AnnotatedRouteControllerLoader;

require __DIR__.'/results.php';
require __DIR__.'/nelmio_kernel.php';

printResults(static function (string $path, string $namespace): array {
    static $kernel;
    $kernel ??= new NelmioKernel(\dirname($path));
    $kernel->boot();
    $container = $kernel->getContainer();
    // The bundle does not reset this after an exception.
    Generator::$context = null;
    instantiateAttributes("$namespace\\Api");
    $reader = new AnnotationReader();
    NelmioKernel::$routes = (new AnnotatedRouteControllerLoader($reader))->load("$namespace\\Api");
    $reflector = $container->get('nelmio_api_doc.controller_reflector');
    $filter = new FilteredRouteCollectionBuilder($reader, $reflector, 'default', ['with_annotation' => true]);

    return [
        'document' => $container->get('nelmio_api_doc.generator.default')->generate(),
        'inArea' => \count($filter->filter(NelmioKernel::$routes)),
    ];
});
