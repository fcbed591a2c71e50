<?php

declare(strict_types=1);

// Takes a directory of services, and prints the calls and properties that Symfony's container gives each.

use Symfony\Component\DependencyInjection\Compiler\AutowireRequiredMethodsPass;
use Symfony\Component\DependencyInjection\Compiler\AutowireRequiredPropertiesPass;
use Symfony\Component\DependencyInjection\ContainerBuilder;

$wired = [];
foreach (glob(json_decode(stream_get_contents(STDIN)).'/*.php') as $file) {
    require $file;
    $container = new ContainerBuilder();
    $container->setResourceTracking(false);
    $service = $container->autowire('service', basename($file, '.php').'\Service');
    (new AutowireRequiredMethodsPass())->process($container);
    (new AutowireRequiredPropertiesPass())->process($container);
    $wired[basename($file)] = json_encode([$service->getMethodCalls(), array_keys($service->getProperties())]);
}
echo json_encode($wired, JSON_THROW_ON_ERROR);
