<?php

// Prints what Symfony's Doctrine bridge guesses for each directory on standard input, and the files that it would read.

use Symfony\Bridge\Doctrine\DependencyInjection\AbstractDoctrineExtension;
use Symfony\Component\Config\Resource\GlobResource;
use Symfony\Component\DependencyInjection\ContainerBuilder;

foreach (['Bridge/Doctrine', 'Component/Config', 'Component/DependencyInjection', 'Component/HttpKernel'] as $library) {
    if (!stream_resolve_include_path("Symfony/$library/autoload.php")) {
        exit('null');
    }
    require_once "Symfony/$library/autoload.php";
}

final class Extension extends AbstractDoctrineExtension
{
    public function load(array $configs, ContainerBuilder $container): void
    {
    }

    protected function getObjectManagerElementName(string $name): string
    {
        return $name;
    }

    protected function getMappingObjectDefaultName(): string
    {
        return 'Entity';
    }

    protected function getMappingResourceConfigDirectory(?string $bundleDir = null): string
    {
        return 'Resources/config/doctrine';
    }

    protected function getMappingResourceExtension(): string
    {
        return 'orm';
    }

    protected function getMetadataDriverClass(string $driverType): string
    {
        return $driverType;
    }
}

$detect = new ReflectionMethod(AbstractDoctrineExtension::class, 'detectMappingType');
$results = [];
foreach (json_decode(stream_get_contents(STDIN)) as $dir) {
    $results[] = [
        'Type' => $detect->invoke(new Extension(), $dir, new ContainerBuilder()),
        'Files' => array_keys(iterator_to_array(new GlobResource($dir, '*', true))),
    ];
}
echo json_encode($results);
