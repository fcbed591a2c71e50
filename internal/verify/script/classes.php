<?php

declare(strict_types=1);

namespace Annolint\Verify;

/** What the validator, the serializers and the container make of the project's own classes. */
final class Classes
{
    /**
     * A class whose metadata throws is recorded as that, since it may be one that the library is never given.
     *
     * @param callable(class-string): array<string, string> $describe
     */
    public static function record(string $section, Project $project, Snapshot $snapshot, callable $describe): void
    {
        $snapshot->cover($section);
        foreach ($project->classes() as $class) {
            try {
                $snapshot->add($section, $class, $describe($class));
            } catch (\Throwable $thrown) {
                $snapshot->add($section, $class, ['throws' => $thrown->getMessage()]);
            }
        }
    }

    /** @return array<string, string> */
    public static function constraints(object $validator, string $class): array
    {
        $metadata = $validator->getMetadataFor($class);
        $values = self::describeAll('class', $metadata->getConstraints());
        foreach ($metadata->getConstrainedProperties() as $property) {
            $constraints = [];
            foreach ($metadata->getPropertyMetadata($property) as $member) {
                $constraints = array_merge($constraints, $member->getConstraints());
                // Valid is no constraint in the metadata, but this number.
                $values += Snapshot::flatten("\$$property cascades", $member->getCascadingStrategy() > 1 ?: null);
            }
            $values += self::describeAll("\$$property", $constraints);
        }

        return $values + Snapshot::flatten('', [
            'group sequence' => $metadata->getGroupSequence(),
            'provides its group sequence' => $metadata->isGroupSequenceProvider() ?: null,
            'cascades' => $metadata->getCascadingStrategy() > 1 ?: null,
        ]);
    }

    /**
     * Names each constraint by its class, so that a lost one does not shift the others.
     *
     * @param list<object> $constraints
     *
     * @return array<string, string>
     */
    private static function describeAll(string $member, array $constraints): array
    {
        $values = [];
        $counts = [];
        foreach ($constraints as $constraint) {
            $name = (new \ReflectionClass($constraint))->getShortName();
            $counts[$name] = ($counts[$name] ?? 0) + 1;
            $suffix = $counts[$name] > 1 ? " #$counts[$name]" : '';
            $values += Snapshot::flatten("$member $name$suffix", $constraint);
        }

        return $values;
    }

    /** @return array<string, string> */
    public static function serialization(object $factory, string $class): array
    {
        $metadata = $factory->getMetadataFor($class);
        $values = Snapshot::flatten('discriminator', $metadata->getClassDiscriminatorMapping());
        foreach ($metadata->getAttributesMetadata() as $name => $attribute) {
            $groups = $attribute->getGroups();
            sort($groups);
            $values += Snapshot::flatten("\$$name.groups", implode(' ', $groups) ?: null);
            $values += Snapshot::flatten("\$$name.ignored", $attribute->isIgnored() ?: null);
            $values += Snapshot::flatten("\$$name", $attribute, ['name', 'groups', 'ignore']);
        }

        return $values;
    }

    /** @return array<string, string> */
    public static function jms(object $factory, string $class): array
    {
        $metadata = $factory->getMetadataForClass($class);

        return Snapshot::flatten('', $metadata, ['createdAt', 'fileResources', 'reflection']);
    }

    /** Only the methods' names are kept: their arguments may be secrets. */
    public static function recordServices(Application $app, Project $project, Snapshot $snapshot): void
    {
        $snapshot->cover('services');
        foreach ($app->calls as $id => $methods) {
            $class = $app->classes[$id];
            // An id that starts with a dot is generated, and differs from build to build.
            if ([] !== $methods && '.' !== ((string) $id)[0] && $project->loads($class) && $project->owns($class)) {
                $snapshot->add('services', (string) $id, ['calls' => implode(', ', $methods)]);
            }
        }
    }
}
