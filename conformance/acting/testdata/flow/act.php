<?php

declare(strict_types=1);

// Has Flow reflect the sample and compile its proxies, and then uses the objects as a request would.

use Doctrine\ORM\Mapping\ClassMetadata;
use Doctrine\Persistence\Mapping\RuntimeReflectionService;
use Neos\Flow\Cli\Command;
use Neos\Flow\ObjectManagement\ObjectManager;
use Neos\Flow\Persistence\Doctrine\Mapping\Driver\FlowAnnotationDriver;
use Neos\Flow\Reflection\ReflectionService;
use Neos\Flow\Validation\ValidatorResolver;

require __DIR__.'/../project.php';
require __DIR__.'/../stubs.php';
require __DIR__.'/framework.php';
require 'Doctrine/ORM/autoload.php';

/** @return list<string> what the sample's aspects and Flow's own did */
function served(ObjectManager $objects): array
{
    $counter = $objects->get(App\Counter::class);
    $counter->open();
    App\Journal::$lines[] = $counter->price();
    App\Journal::$lines[] = attempt([$counter, 'fail']);
    $counter->emitOpened();
    $counter->remember();

    return App\Journal::$lines;
}

/** @return array<string, mixed> */
function injected(object $object): array
{
    return array_map(static fn ($value) => is_object($value) ? get_class($value) : $value, get_object_vars($object));
}

/** @return array<string, mixed> */
function actionRules(ObjectManager $objects): array
{
    return [
        'parameters' => array_column(App\CrateController::getActionMethodParameters($objects)['saveAction'], 'mapRequestBody'),
        'groups' => App\CrateController::getActionValidationGroups($objects),
        'validated' => App\CrateController::getActionValidateAnnotationData($objects),
        'ignored' => App\CrateController::getActionIgnoredValidationArguments($objects),
    ];
}

/** @return list<string> the properties that fail */
function invalid(ObjectManager $objects): array
{
    $resolver = withProperties(new ValidatorResolver(), ['objectManager' => $objects, 'reflectionService' => $objects->get(ReflectionService::class)]);

    return array_keys($resolver->getBaseValidatorConjunction(App\Form::class)->validate(new App\Form())->getFlattenedErrors());
}

/** @return array<string, mixed> */
function mapped(ReflectionService $reflection, string $class): array
{
    $driver = new FlowAnnotationDriver();
    $driver->injectReflectionService($reflection);
    $mapping = new ClassMetadata($class);
    $mapping->initializeReflection(new RuntimeReflectionService());
    withProperties($driver, ['tableNameLengthLimit' => 64])->loadMetadataForClass($class, $mapping);
    $schema = $reflection->getClassSchema($class);

    return [
        'table' => $mapping->table,
        'fields' => array_keys($mapping->fieldMappings),
        'callbacks' => $mapping->lifecycleCallbacks,
        'lazy' => [$schema->isLazyLoadableObject(), array_keys(array_filter($schema->getProperties(), static fn (array $property): bool => $property['lazy']))],
    ];
}

$framework = new Framework(new Project());
if (!$framework->compileApart()) {
    answer(['compiled' => false]);
    exit;
}
$objects = $framework->run();
$reflection = $objects->get(ReflectionService::class);
$command = new Command(App\Command\CrateCommandController::class, 'purge');
withProperties($command, ['reflectionService' => $reflection, 'objectManager' => $objects]);

answer([
    'served' => attempt(static fn (): array => served($objects)),
    'injected' => attempt(static fn (): array => injected($objects->get(App\Counter::class))),
    'not autowired' => attempt(static fn (): array => injected($objects->get(App\Manual::class))),
    'not proxied' => attempt(static fn (): array => injected(new App\Plain())),
    'promoted' => attempt(static fn (): array => injected(new App\Promoted())),
    'singleton' => attempt(static fn (): bool => $objects->get(App\Clock::class) === $objects->get(App\Clock::class)),
    'introduced' => attempt(static fn (): bool => $objects->get(App\Counter::class) instanceof App\Marked),
    'static' => attempt(static fn (): string => App\Counter::manager($objects)),
    'actions' => attempt(static fn (): array => actionRules($objects)),
    'invalid' => attempt(static fn (): array => invalid($objects)),
    'entity' => attempt(static fn (): array => mapped($reflection, App\Domain\Model\Crate::class)),
    'value' => attempt(static fn (): array => mapped($reflection, App\Domain\Model\Weight::class)),
    'skips CSRF' => $reflection->isMethodTaggedWith(App\CrateController::class, 'saveAction', 'skipcsrfprotection'),
    'command' => attempt(static fn (): array => [$command->isInternal(), $command->isFlushingCaches()]),
]);
