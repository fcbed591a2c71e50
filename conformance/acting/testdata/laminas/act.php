<?php

declare(strict_types=1);

// Has the builder for the sample's spelling make the specification of each form and of its input filter.

use Laminas\Form\Annotation\AnnotationBuilder;
use Laminas\Form\Annotation\AttributeBuilder;
use Laminas\Stdlib\ArrayUtils;

require __DIR__.'/../project.php';

$project = new Project();
$builder = $project->hasAttributes ? new AttributeBuilder() : new AnnotationBuilder();
$aspects = [];
foreach ($project->classes as $class) {
    $aspects[$class] = attempt(static fn (): array => ArrayUtils::iteratorToArray($builder->getFormSpecification($class)));
}
answer($aspects);
