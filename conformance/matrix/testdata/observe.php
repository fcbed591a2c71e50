<?php

declare(strict_types=1);

// Prints, for each class, the metadata objects that one spelling gives, and what a mapper's driver builds from them.

namespace Cases;

use Doctrine\Common\Annotations\AnnotationReader;
use Doctrine\ODM\MongoDB\Mapping as ODM;
use Doctrine\ORM\Mapping as ORM;
use Doctrine\Persistence\Mapping\RuntimeReflectionService;

class Other
{
}

class Base
{
    public mixed $id;
    public mixed $other;
    public mixed $others;
}

function export(mixed $value): mixed
{
    if ($value instanceof \Reflector) {
        return null;
    }
    if (\is_object($value)) {
        // Symfony's constraints work out their default groups on first use.
        $fields = $value instanceof \Symfony\Component\Validator\Constraint ? ['groups' => $value->groups] : [];
        foreach ((array) $value as $name => $field) {
            $fields[substr(strrchr("\0$name", "\0"), 1)] = $field;
        }
        // The validator has no use for an empty callback, and its loader sets the one of a constraint on a method.
        if ($value instanceof \Symfony\Component\Validator\Constraints\Callback && [] === $fields['callback']) {
            $fields['callback'] = null;
        }
        // The attribute holds each option twice, and JMS's driver sets the same thing both times.
        if ($value instanceof \JMS\Serializer\Annotation\VirtualProperty && \is_array($fields['options'])) {
            $fields['options'] = array_values(array_unique($fields['options'], SORT_REGULAR));
        }

        // Some libraries move a class to another namespace, and keep an alias or a subclass.
        // JMS treats the class behind @ReadOnly like its parent, which is the attribute.
        $class = str_replace('DeprecatedReadOnly', 'ReadOnlyProperty', $value::class);

        return [substr(strrchr('\\'.$class, '\\'), 1) => export($fields)];
    }

    if (!\is_array($value)) {
        return $value;
    }
    $items = array_map(__FUNCTION__, $value);

    // A key with null says no more than its absence, but an item of a list does.
    return array_is_list($items)
        ? array_map(static fn (mixed $item): mixed => $item ?? '(null)', $items)
        : array_filter($items, static fn (mixed $item): bool => null !== $item);
}

/** @return list<object> */
function objectsOf(\ReflectionClass $class, ?AnnotationReader $reader): array
{
    $property = $class->getProperty('item');
    $method = $class->getMethod('getItem');
    if (null !== $reader) {
        return [...$reader->getClassAnnotations($class), ...$reader->getPropertyAnnotations($property), ...$reader->getMethodAnnotations($method)];
    }
    $attributes = [...$class->getAttributes(), ...$property->getAttributes(), ...$method->getAttributes()];

    return array_map(static fn (\ReflectionAttribute $attribute): object => $attribute->newInstance(), $attributes);
}

function ormMapping(string $class, ?AnnotationReader $reader): object
{
    $metadata = new ORM\ClassMetadata($class);
    $metadata->initializeReflection(new RuntimeReflectionService());
    // These stand for what a mapped superclass gives, so that there is something to override.
    $metadata->mapField(['fieldName' => 'id', 'type' => 'integer', 'id' => true]);
    $metadata->mapManyToOne(['fieldName' => 'other', 'targetEntity' => Other::class]);
    $metadata->mapManyToMany(['fieldName' => 'others', 'targetEntity' => Other::class]);
    $driver = null === $reader ? new ORM\Driver\AttributeDriver([]) : new ORM\Driver\AnnotationDriver($reader);
    $driver->loadMetadataForClass($class, $metadata);

    return $metadata;
}

function odmMapping(string $class, ?AnnotationReader $reader): object
{
    $metadata = new ODM\ClassMetadata($class);
    $driver = null === $reader ? new ODM\Driver\AttributeDriver([]) : new ODM\Driver\AnnotationDriver($reader);
    $driver->loadMetadataForClass($class, $metadata);

    return $metadata;
}

/** @return array<string, mixed> */
function observe(string $class, ?AnnotationReader $reader, string $mapper): array
{
    try {
        $seen = ['objects' => export(objectsOf(new \ReflectionClass($class), $reader))];
    } catch (\Throwable $error) {
        return ['throws' => $error::class.': '.$error->getMessage()];
    }
    if ('' === $mapper) {
        return $seen;
    }
    try {
        return $seen + ['mapping' => export('orm' === $mapper ? ormMapping($class, $reader) : odmMapping($class, $reader))];
    } catch (\Throwable) {
        return $seen + ['mapping' => 'throws'];
    }
}

// An application in development turns warnings into exceptions.
set_error_handler(static function (int $level, string $message): bool {
    if (0 !== ($level & error_reporting())) {
        throw new \ErrorException($message);
    }

    return true;
});

['files' => $files, 'spelling' => $spelling, 'mapper' => $mapper] = json_decode(file_get_contents('php://stdin'), true);
$reader = 'attribute' === $spelling ? null : new AnnotationReader();
$seen = [];
// Doctrine reads a class's imports from its file, so each is one, for as long as it is looked at.
$dir = sys_get_temp_dir().'/annolint-'.bin2hex(random_bytes(8));
mkdir($dir);
foreach ($files as $name => $source) {
    file_put_contents("$dir/$name.php", $source);
    require "$dir/$name.php";
    $flags = JSON_FORCE_OBJECT | JSON_INVALID_UTF8_SUBSTITUTE | JSON_PARTIAL_OUTPUT_ON_ERROR;
    $answer = json_encode(observe("Cases\\$name", $reader, $mapper), $flags);
    // The number in a class's name depends on the other samples, and must not show in its answer.
    $seen[] = "\"$name\":".preg_replace('/(sample)\d+/i', '$1', $answer);
    unlink("$dir/$name.php");
}
rmdir($dir);
echo '{', implode(',', $seen), '}';
