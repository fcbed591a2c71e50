<?php

declare(strict_types=1);

// Has the serializer that Hateoas's builder makes print the links of an object of each class.

use Hateoas\HateoasBuilder;
use Hateoas\UrlGenerator\CallableUrlGenerator;
use JMS\Serializer\SerializationContext;

require __DIR__.'/../project.php';

$project = new Project();
$urls = new CallableUrlGenerator(static fn (string $route, array $parameters, bool $isAbsolute): string => ($isAbsolute ? '//host' : '')."/$route?".http_build_query($parameters));
$serializer = HateoasBuilder::create()->setUrlGenerator(null, $urls)->build();

$aspects = [];
foreach ($project->classes as $class) {
    foreach (['Default', 'staff'] as $group) {
        $context = SerializationContext::create()->setGroups([$group])->setVersion('1.8');
        $aspects["$class for $group"] = json_decode($serializer->serialize(new $class(), 'json', $context), true);
    }
}
answer($aspects);
