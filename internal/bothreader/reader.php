<?php

declare(strict_types=1);

namespace App\Metadata;

use Doctrine\Common\Annotations\Reader;

/**
 * Returns attributes as well as annotations, so that code written for
 * Doctrine's reader keeps seeing metadata after its spelling has changed.
 *
 * Attributes come first. An annotation that equals an attribute is left out.
 */
final class AttributeAndAnnotationReader implements Reader
{
    public function __construct(private ?Reader $annotations = null)
    {
    }

    /** @return list<object> */
    public function getClassAnnotations(\ReflectionClass $class): array
    {
        return $this->combine($class, $this->annotations?->getClassAnnotations($class));
    }

    /** @param class-string $annotationName */
    public function getClassAnnotation(\ReflectionClass $class, mixed $annotationName): ?object
    {
        return $this->first($this->getClassAnnotations($class), $annotationName);
    }

    /** @return list<object> */
    public function getMethodAnnotations(\ReflectionMethod $method): array
    {
        return $this->combine($method, $this->annotations?->getMethodAnnotations($method));
    }

    /** @param class-string $annotationName */
    public function getMethodAnnotation(\ReflectionMethod $method, mixed $annotationName): ?object
    {
        return $this->first($this->getMethodAnnotations($method), $annotationName);
    }

    /** @return list<object> */
    public function getPropertyAnnotations(\ReflectionProperty $property): array
    {
        return $this->combine($property, $this->annotations?->getPropertyAnnotations($property));
    }

    /** @param class-string $annotationName */
    public function getPropertyAnnotation(\ReflectionProperty $property, mixed $annotationName): ?object
    {
        return $this->first($this->getPropertyAnnotations($property), $annotationName);
    }

    /** @return list<object> */
    public function getFunctionAnnotations(\ReflectionFunction $function): array
    {
        $readsFunctions = null !== $this->annotations && method_exists($this->annotations, 'getFunctionAnnotations');

        return $this->combine($function, $readsFunctions ? $this->annotations->getFunctionAnnotations($function) : null);
    }

    /** @param class-string $annotationName */
    public function getFunctionAnnotation(\ReflectionFunction $function, string $annotationName): ?object
    {
        return $this->first($this->getFunctionAnnotations($function), $annotationName);
    }

    /**
     * @param array<object>|null $annotations
     *
     * @return list<object>
     */
    private function combine(\ReflectionClass|\ReflectionFunctionAbstract|\ReflectionProperty $declaration, ?array $annotations): array
    {
        $attributes = [];
        foreach ($declaration->getAttributes() as $attribute) {
            if ($this->applies($attribute, $declaration)) {
                $attributes[] = $attribute->newInstance();
            }
        }
        $others = array_filter($annotations ?? [], static fn (object $annotation): bool => !\in_array($annotation, $attributes));

        return array_merge($attributes, array_values($others));
    }

    private function applies(\ReflectionAttribute $attribute, \Reflector $declaration): bool
    {
        // Attributes for editors and analysers have no class at run time.
        if (!class_exists($attribute->getName()) || ($class = new \ReflectionClass($attribute->getName()))->isInternal()) {
            return false;
        }
        // A promoted property also carries the attributes that are meant for its parameter.
        $marker = $class->getAttributes(\Attribute::class)[0] ?? null;

        return null === $marker || !$declaration instanceof \ReflectionProperty || !$declaration->isPromoted()
            || 0 !== ($marker->newInstance()->flags & \Attribute::TARGET_PROPERTY);
    }

    /** @param list<object> $metadata */
    private function first(array $metadata, string $class): ?object
    {
        foreach ($metadata as $object) {
            if ($object instanceof $class) {
                return $object;
            }
        }

        return null;
    }
}
