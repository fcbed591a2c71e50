<?php

declare(strict_types=1);

// Has the serializer that JMS's builder makes load each class's metadata, and serialize its objects.

use JMS\Serializer\Expression\ExpressionEvaluator;
use JMS\Serializer\SerializationContext;
use JMS\Serializer\SerializerBuilder;
use Symfony\Component\ExpressionLanguage\ExpressionLanguage;

require __DIR__.'/../project.php';
require __DIR__.'/../fields.php';

$project = new Project();
$serializer = SerializerBuilder::create()->setExpressionEvaluator(new ExpressionEvaluator(new ExpressionLanguage()))->build();
$factory = (new ReflectionProperty($serializer, 'factory'))->getValue($serializer);

$aspects = [];
foreach ($project->classes as $class) {
    $metadata = $factory->getMetadataForClass($class);
    $aspects[$class] = fieldsOf($metadata, ['createdAt', 'fileResources', 'propertyMetadata', 'expressionEvaluator']);
    foreach ($metadata->propertyMetadata as $name => $property) {
        $aspects["$class::$name"] = fieldsOf($property, ['class', 'expressionEvaluator']);
    }
    foreach (['Default', 'staff'] as $group) {
        $context = SerializationContext::create()->setGroups([$group])->setVersion('1.8');
        $aspects["$class for $group"] = attempt(static fn (): array => $serializer->toArray(new $class(), $context));
    }
}
answer($aspects);
