<?php

declare(strict_types=1);

// Prints what API Platform's metadata factories make of the class Part of each file.

use ApiPlatform\Core\Metadata\Property\Factory\AnnotationPropertyMetadataFactory;
use ApiPlatform\Core\Metadata\Property\Factory\AnnotationPropertyNameCollectionFactory;
use ApiPlatform\Core\Metadata\Property\Factory\AnnotationSubresourceMetadataFactory;
use ApiPlatform\Core\Metadata\Property\Factory\PropertyMetadataFactoryInterface;
use ApiPlatform\Core\Metadata\Property\PropertyMetadata;
use ApiPlatform\Core\Metadata\Resource\Factory\AnnotationResourceMetadataFactory;
use ApiPlatform\Core\Util\AnnotationFilterExtractorTrait;
use Doctrine\Common\Annotations\AnnotationReader;
use Symfony\Component\PropertyInfo\Type;

require __DIR__.'/results.php';

/** Stands for the factories that come first in an application. */
final class TypedProperties implements PropertyMetadataFactoryInterface
{
    public function create(string $resourceClass, string $property, array $options = []): PropertyMetadata
    {
        return new PropertyMetadata(new Type('object', false, $resourceClass));
    }
}

final class Filters
{
    use AnnotationFilterExtractorTrait {
        readFilterAnnotations as public;
    }
}

/** Returns an object's state. The library asks for each of its "attributes" with isset(), so null is none. */
function stateOf(mixed $value): mixed
{
    if (!\is_object($value)) {
        return \is_array($value) ? array_map('stateOf', $value) : $value;
    }
    $state = (fn (): array => get_object_vars($this))->call($value);
    $state['attributes'] = array_filter((array) ($state['attributes'] ?? []), static fn (mixed $v): bool => null !== $v);

    return (object) array_filter(stateOf($state), static fn (mixed $v): bool => null !== $v);
}

function stateOrNothing(callable $create): mixed
{
    try {
        return stateOf($create());
    } catch (Exception $thrown) {
        return str_ends_with($thrown::class, 'NotFoundException') ? null : throw $thrown;
    }
}

printResults(static function (string $path, string $namespace): array {
    $class = "$namespace\\Part";
    $reader = new AnnotationReader();
    $properties = new AnnotationPropertyMetadataFactory($reader, new TypedProperties());

    return [
        'resource' => stateOrNothing(fn (): object => (new AnnotationResourceMetadataFactory($reader))->create($class)),
        'names' => stateOf((new AnnotationPropertyNameCollectionFactory($reader))->create($class)),
        'property' => stateOf((new AnnotationSubresourceMetadataFactory($reader, $properties))->create($class, 'size')),
        'filters' => (new Filters())->readFilterAnnotations(new ReflectionClass($class), $reader),
    ];
});
