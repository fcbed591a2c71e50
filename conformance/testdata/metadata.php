<?php

declare(strict_types=1);

// Prints what the libraries see in one spelling: each entity's mapping, and all other objects by declaration.

use Doctrine\Common\Annotations\AnnotationReader;
use Doctrine\ORM\Mapping\ClassMetadata;
use Doctrine\ORM\Mapping\Driver;
use Symfony\Component\Serializer\Annotation\Groups;
use Symfony\Component\Validator\Constraint;

require __DIR__.'/load.php';

function export(mixed $value, bool $loose = false): mixed
{
    if (\is_object($value)) {
        $fields = [];
        foreach ((array) $value as $name => $field) {
            $fields[substr(strrchr("\0$name", "\0"), 1)] = $field;
        }
        ksort($fields);

        return [$value::class => export($fields, $value instanceof Constraint)];
    }
    if (\is_array($value)) {
        foreach ($value as $key => $item) {
            // A constraint compares these loosely, and as attributes they are typed.
            $number = $loose && \is_string($item) && preg_match('/^(min|max)/', (string) $key) && is_numeric($item);
            $value[$key] = $number ? $item + 0 : export($item);
        }
    }

    return \is_string($value) ? mb_convert_encoding($value, 'UTF-8', 'ISO-8859-1') : $value;
}

/** @param list<object> $annotations */
function objectsOn(Reflector $declaration, array $annotations): string
{
    $attributes = array_map(static fn (ReflectionAttribute $attribute): object => $attribute->newInstance(), $declaration->getAttributes());
    $objects = $groups = [];
    foreach ([...$attributes, ...array_filter($annotations, static fn (object $annotation): bool => !\in_array($annotation, $attributes))] as $object) {
        if ($object instanceof Groups) {
            $groups = array_values(array_unique([...$groups, ...$object->getGroups()]));
        } elseif (!$object instanceof Attribute && !preg_match('/^Doctrine\\\\(ORM|Common)/', $object::class)) {
            $objects[] = export($object);
        }
    }

    return [] === $objects && [] === $groups ? '' : json_encode([$objects, $groups], JSON_PRESERVE_ZERO_FRACTION);
}

function mappingOf(string $class, Driver\AnnotationDriver|Driver\AttributeDriver $driver): string
{
    if ($driver->isTransient($class)) {
        return '';
    }
    $metadata = new ClassMetadata($class);
    $metadata->initializeReflection(new Doctrine\Persistence\Mapping\RuntimeReflectionService());
    $driver->loadMetadataForClass($class, $metadata);
    $sorted = static function (mixed $value) use (&$sorted): mixed {
        if (\is_array($value)) {
            $value = array_map($sorted, array_filter($value, static fn (mixed $item): bool => null !== $item && !\is_object($item)));
            ksort($value);
        }

        return $value;
    };

    return json_encode(export($sorted(get_object_vars($metadata))));
}

['files' => $files, 'spelling' => $spelling] = input();
$reader = new AnnotationReader();
$driver = 'attribute' === $spelling ? new Driver\AttributeDriver([]) : new Driver\AnnotationDriver($reader);
$seen = [];
$note = static function (string $key, callable $read) use (&$seen): void {
    try {
        $seen[$key] = $read();
    } catch (Throwable $error) {
        $seen[$key] = 'throws: '.$error->getMessage();
    }
};
foreach (install($files) as $name => $file) {
    $class = new ReflectionClass($name);
    if ($class->isTrait() || str_contains((string) $class->getDocComment(), '@Annotation') || [] !== $class->getAttributes(Attribute::class)) {
        continue;
    }
    $note("$name mapping", static fn (): string => mappingOf($name, $driver));
    $note($name, static fn (): string => objectsOn($class, $reader->getClassAnnotations($class)));
    foreach ($class->getProperties() as $property) {
        $note("$name::\$$property->name", static fn (): string => objectsOn($property, $reader->getPropertyAnnotations($property)));
    }
    foreach ($class->getMethods() as $method) {
        $note("$name::$method->name()", static fn (): string => objectsOn($method, $reader->getMethodAnnotations($method)));
    }
}
echo json_encode((object) array_filter($seen), JSON_INVALID_UTF8_SUBSTITUTE);
