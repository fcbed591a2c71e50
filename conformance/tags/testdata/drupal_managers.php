<?php

declare(strict_types=1);

// Builds each plugin manager that core's services define, on a module "depot" in the directory on standard input.
// It prints what each finds there. Without a directory, it prints where each looks, and for which annotation.

use Drupal\Component\Plugin\Definition\PluginDefinitionInterface;
use Drupal\Component\Plugin\Discovery\DiscoveryInterface;
use Drupal\Core\Entity\EntityTypeInterface;
use Drupal\Core\Plugin\DefaultPluginManager;
use Symfony\Component\Yaml\Yaml;

require __DIR__.'/drupal_setup.php';

/** Returns an object of a type, whose methods answer with an empty array. Discovery asks it only for modules. */
function standIn(string $type): object
{
    $class = new ReflectionClass($type);
    if (!$class->isInterface()) {
        return $class->newInstanceWithoutConstructor();
    }
    $methods = '';
    foreach ($class->getMethods() as $method) {
        $parameters = array_map(
            static fn (ReflectionParameter $p): string => ($p->isPassedByReference() ? '&' : '')
                .($p->isVariadic() ? "...\$$p->name" : "\$$p->name = null"),
            $method->getParameters(),
        );
        $head = ($method->isStatic() ? 'static ' : '').'function '.($method->returnsReference() ? '&' : '').$method->name;
        $result = $method->getReturnType() ?? $method->getTentativeReturnType();
        $body = null === $result || 'array' === (string) $result ? 'return [];' : 'throw new LogicException();';
        $methods .= "$head(".implode(', ', $parameters).')'.(null === $result ? '' : ": $result")." { $body }\n";
    }

    return eval("return new class implements $type { $methods };");
}

/** @param list<mixed> $arguments those of the service, of which only the plain strings count */
function managerOf(string $class, array $arguments, string $dir): DefaultPluginManager
{
    $given = [];
    foreach ((new ReflectionMethod($class, '__construct'))->getParameters() as $i => $parameter) {
        $type = $parameter->getType();
        $name = $type instanceof ReflectionUnionType ? $type->getTypes()[0]->getName() : $type?->getName();
        $isText = is_string($arguments[$i] ?? null) && !str_starts_with($arguments[$i], '@');
        $given[] = match (true) {
            Traversable::class === $name => new ArrayObject(['Drupal\depot' => "$dir/depot/src"]),
            'array' === $name => [],
            $isText => $arguments[$i],
            str_contains((string) $name, '\\') => standIn($name),
            default => $parameter->getDefaultValue(),
        };
    }

    return new $class(...$given);
}

/** @return array<string, DefaultPluginManager> those that look for annotations, by service */
function managers(string $dir): array
{
    $managers = [];
    foreach ([CORE.'/core.services.yml', ...glob(CORE.'/modules/*/*.services.yml')] as $file) {
        foreach (Yaml::parseFile($file, Yaml::PARSE_CUSTOM_TAGS)['services'] ?? [] as $id => $service) {
            // Any other entry is an alias.
            $class = is_array($service) ? $service['class'] ?? $id : '';
            if (preg_match('/Manager$/', $class) && mayReadAnnotations($class)) {
                $inherited = isset($service['parent']) ? ['@namespaces', '@cache', '@modules'] : [];
                $manager = managerOf($class, [...$inherited, ...$service['arguments'] ?? []], $dir);
                $managers += null === placeOf($manager)['directory'] ? [] : [$id => $manager];
            }
        }
    }

    return $managers;
}

/** Reads the source first, since other managers need further packages, or services that answer. */
function mayReadAnnotations(string $class): bool
{
    $path = strtr(ltrim($class, '\\'), '\\', '/').'.php';
    $inModule = preg_replace('~^Drupal/(\w+)/~', CORE.'/modules/$1/src/', $path);
    $file = is_file(CORE."/lib/$path") ? CORE."/lib/$path" : $inModule;
    $source = is_file($file) ? file_get_contents($file) : '';
    $namesOne = preg_match('/\\\\Annotation\\\\/', $source) || preg_match('/ extends (?!Default)\w+PluginManager/', $source);

    return $namesOne && is_subclass_of($class, DefaultPluginManager::class);
}

/** @return array{directory: ?string, annotation: ?string} */
function placeOf(DefaultPluginManager $manager): array
{
    $state = (fn (): array => get_object_vars($this))->call($manager);
    $annotation = $state['pluginDefinitionAnnotationName'] ?? null;
    // The entity type manager makes its discovery itself.
    if ($manager instanceof Drupal\Core\Entity\EntityTypeManager) {
        $annotation = 'Drupal\Core\Entity\Annotation\EntityType';
    }

    return ['directory' => $annotation && $state['subdir'] ? $state['subdir'] : null, 'annotation' => $annotation];
}

/** @return array<string, mixed> the class, and what decides who may do what */
function summary(array|PluginDefinitionInterface $definition): array
{
    if ($definition instanceof EntityTypeInterface) {
        return [
            'class' => $definition->getClass(),
            'permissions' => [$definition->getAdminPermission(), $definition->getCollectionPermission()],
            'granularity' => $definition->getPermissionGranularity(),
            'access' => $definition->getAccessControlClass(),
            'constraints' => $definition->getConstraints(),
            'internal' => $definition->isInternal(),
        ];
    }
    if (!is_array($definition)) {
        return ['class' => $definition->getClass()];
    }
    $keys = ['class', 'type', 'status', 'uri_paths', 'confirm_form_route_name'];
    $summary = array_filter(array_intersect_key($definition, array_flip($keys)));
    ksort($summary);

    return $summary;
}

/** @return array<string, string> */
function foundBy(DefaultPluginManager $manager): array
{
    $found = [];
    try {
        foreach ((fn (): DiscoveryInterface => $this->getDiscovery())->call($manager)->getDefinitions() as $id => $definition) {
            $summary = summary($definition);
            $class = ltrim($summary['class'], '\\');
            unset($summary['class']);
            $found += str_starts_with($class, 'Drupal\depot') ? [$class => $id.' '.json_encode($summary)] : [];
        }
    } catch (Throwable $thrown) {
        return ['throws' => $thrown::class.' '.$thrown->getMessage()];
    }

    return $found;
}

$dir = json_decode(stream_get_contents(STDIN));
spl_autoload_register(static function (string $class) use ($dir): void {
    $path = "$dir/depot/src/".strtr(substr($class, strlen('Drupal\depot\\')), '\\', '/').'.php';
    if (str_starts_with($class, 'Drupal\depot\\') && is_file($path)) {
        require_once $path;
    }
}, prepend: true);
Drupal\Component\FileCache\FileCacheFactory::setPrefix('depot');
$describe = '' === $dir ? 'placeOf' : static fn (DefaultPluginManager $manager): object => (object) foundBy($manager);
echo json_encode(array_map($describe, managers($dir)), JSON_THROW_ON_ERROR);
