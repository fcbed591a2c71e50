<?php

declare(strict_types=1);

// Has Symfony's router, validator, serializer and container act on the sample, each through its own loader.

use Doctrine\Common\Annotations\AnnotationReader;
use Symfony\Bundle\FrameworkBundle\Routing\AnnotatedRouteControllerLoader;
use Symfony\Component\DependencyInjection\ContainerBuilder;
use Symfony\Component\Routing\Matcher\UrlMatcher;
use Symfony\Component\Routing\RequestContext;
use Symfony\Component\Serializer\Mapping\ClassDiscriminatorFromClassMetadata;
use Symfony\Component\Serializer\Mapping\Factory\ClassMetadataFactory;
use Symfony\Component\Serializer\Mapping\Loader\AnnotationLoader;
use Symfony\Component\Serializer\NameConverter\MetadataAwareNameConverter;
use Symfony\Component\Serializer\Normalizer\DateTimeNormalizer;
use Symfony\Component\Serializer\Normalizer\ObjectNormalizer;
use Symfony\Component\Serializer\Serializer;
use Symfony\Component\Validator\Validation;

require __DIR__.'/../project.php';

$project = new Project();
AnnotationReader::addGlobalIgnoredName('required');
// An application with attributes may have removed Doctrine's reader.
$reader = $project->hasAttributes ? null : new AnnotationReader();

/** @return array<string, mixed> */
function matched(?AnnotationReader $reader): array
{
    $routes = (new AnnotatedRouteControllerLoader($reader))->load(App\Counter::class);

    return (new UrlMatcher($routes, new RequestContext('', 'POST')))->match('/counter/7');
}

/** @return list<string> */
function violations(?AnnotationReader $reader): array
{
    $builder = Validation::createValidatorBuilder()->enableAnnotationMapping(true);
    if (null !== $reader) {
        $builder->setDoctrineAnnotationReader($reader);
    }
    $found = [];
    foreach ($builder->getValidator()->validate(new App\Order()) as $violation) {
        $found[] = $violation->getPropertyPath().': '.get_class($violation->getConstraint());
    }

    return $found;
}

/**
 * @param array<string, mixed> $context
 *
 * @return array<string, mixed>
 */
function normalized(?AnnotationReader $reader, array $context): array
{
    $metadata = new ClassMetadataFactory(new AnnotationLoader($reader));
    $names = new MetadataAwareNameConverter($metadata);
    $objects = new ObjectNormalizer($metadata, $names, null, null, new ClassDiscriminatorFromClassMetadata($metadata));
    $parcel = new App\Letter(new App\Letter(new App\Letter()));

    return (new Serializer([new DateTimeNormalizer(), $objects]))->normalize($parcel, null, $context);
}

/** @return array<string, string> */
function wired(): array
{
    $container = new ContainerBuilder();
    $container->register(App\Clock::class);
    $container->autowire(App\Counter::class)->setPublic(true);
    $container->compile();

    return array_map('get_debug_type', get_object_vars($container->get(App\Counter::class)));
}

answer([
    'route' => attempt(static fn (): array => matched($reader)),
    'violations' => attempt(static fn (): array => violations($reader)),
    'serialized' => attempt(static fn (): array => normalized($reader, ['enable_max_depth' => true])),
    'serialized group' => attempt(static fn (): array => normalized($reader, ['groups' => ['label']])),
    'wired' => attempt('wired'),
]);
