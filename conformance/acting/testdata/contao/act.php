<?php

declare(strict_types=1);

// Builds a container from the sample's settings, and returns what Contao's compiler passes register from it.

use Contao\CoreBundle\DependencyInjection\Compiler;
use Contao\CoreBundle\DependencyInjection\ContaoCoreExtension;
use Symfony\Component\Config\FileLocator;
use Symfony\Component\Config\Loader\LoaderResolver;
use Symfony\Component\DependencyInjection\Compiler\PassConfig;
use Symfony\Component\DependencyInjection\Compiler\ResolveParameterPlaceHoldersPass;
use Symfony\Component\DependencyInjection\ContainerBuilder;
use Symfony\Component\DependencyInjection\Definition;
use Symfony\Component\DependencyInjection\Loader;
use Symfony\Component\DependencyInjection\ParameterBag\ParameterBag;
use Terminal42\ServiceAnnotationBundle\Terminal42ServiceAnnotationBundle;

require __DIR__.'/../project.php';
require __DIR__.'/absent.php';

/** The services to which the passes give what they find. */
const REGISTRIES = [
    'hooks' => 'contao.framework',
    'callbacks' => 'contao.listener.data_container_callback',
    'cron jobs' => 'contao.cron',
    'pages' => 'contao.routing.page_registry',
    'fragments' => 'contao.fragment.registry',
    'pickers' => 'contao.picker.builder',
];

/** Returns a container with the rules of autoconfiguration that Contao's extension sets, and none of its services. */
function autoconfiguring(Project $project): ContainerBuilder
{
    $parameters = ['kernel.project_dir' => $project->dir, 'kernel.debug' => false, 'kernel.charset' => 'UTF-8', 'kernel.default_locale' => 'en', 'kernel.bundles' => []];
    $contao = new ContainerBuilder(new ParameterBag($parameters));
    (new ContaoCoreExtension())->load([['image' => ['imagine_service' => 'none']]], $contao);

    $container = new ContainerBuilder(new ParameterBag($parameters));
    foreach ($contao->getAutoconfiguredAttributes() as $attribute => $configurator) {
        $container->registerAttributeForAutoconfiguration($attribute, $configurator);
    }
    foreach ($contao->getAutoconfiguredInstanceof() as $interface => $rule) {
        $container->registerForAutoconfiguration($interface)->setTags($rule->getTags());
    }

    return $container;
}

function compiled(Project $project, string $environment): ContainerBuilder
{
    $container = autoconfiguring($project);
    $files = new FileLocator("$project->dir/config");
    $loaders = new LoaderResolver(array_map(
        static fn (string $class): object => new $class($container, $files, $environment),
        [Loader\YamlFileLoader::class, Loader\XmlFileLoader::class, Loader\PhpFileLoader::class],
    ));
    foreach (glob("$project->dir/config/services*") as $path) {
        $loaders->resolve($path)->load($path);
    }
    foreach ([...array_values(REGISTRIES), 'contao.fragment.compositor', 'contao.fragment.pre_handlers'] as $id) {
        $container->register($id, stdClass::class)->setArguments([[]]);
    }

    (new Terminal42ServiceAnnotationBundle())->build($container);
    $container->addCompilerPass(new Compiler\PickerProviderPass());
    $container->addCompilerPass(new Compiler\RegisterPagesPass(), PassConfig::TYPE_BEFORE_OPTIMIZATION, 1);
    $container->addCompilerPass(new Compiler\RegisterFragmentsPass('contao.frontend_module', 'FE_MOD', 'ModuleProxy'));
    $container->addCompilerPass(new Compiler\RegisterFragmentsPass('contao.content_element', 'TL_CTE', 'ContentProxy'));
    $container->addCompilerPass(new Compiler\DataContainerCallbackPass());
    $container->addCompilerPass(new Compiler\AddCronJobsPass());
    foreach ($container->getCompilerPassConfig()->getBeforeOptimizationPasses() as $pass) {
        $pass->process($container);
    }
    (new ResolveParameterPlaceHoldersPass())->process($container);
    (new Compiler\RegisterHookListenersPass())->process($container);

    return $container;
}

/** Shows the services that the passes made by their arguments, and the sample's by their ids. */
function described(ContainerBuilder $container, mixed $value): mixed
{
    if (is_array($value)) {
        return array_map(static fn (mixed $item): mixed => described($container, $item), $value);
    }
    if ($value instanceof Definition) {
        return described($container, $value->getArguments());
    }
    if (is_object($value) || is_string($value)) {
        $isMade = preg_match('/^contao\.(fragment\._config|listener\.)/', (string) $value);

        return $isMade ? described($container, $container->getDefinition((string) $value)) : (string) $value;
    }

    return $value;
}

$project = new Project();
$aspects = [];
foreach (['prod', 'dev'] as $environment) {
    $container = compiled($project, $environment);
    foreach (REGISTRIES as $aspect => $id) {
        $calls = described($container, array_column($container->getDefinition($id)->getMethodCalls(), 1));
        if ('hooks' === $aspect && [] !== $calls) {
            ksort($calls[0][0]); // only the order within one hook counts
        }
        $aspects["$aspect in $environment"] = $calls;
    }
}
answer($aspects);
