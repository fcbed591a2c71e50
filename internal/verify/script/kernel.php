<?php

declare(strict_types=1);

namespace Annolint\Verify;

use Symfony\Component\DependencyInjection\Compiler\CompilerPassInterface;
use Symfony\Component\DependencyInjection\Compiler\PassConfig;
use Symfony\Component\DependencyInjection\ContainerBuilder;
use Symfony\Component\DependencyInjection\ContainerInterface;
use Symfony\Component\Dotenv\Dotenv;
use Symfony\Component\HttpKernel\KernelInterface;

/** The project's Symfony application, booted with a new cache and without its databases. */
final class Application
{
    /** The services that the sections ask for. Each gets a public alias, since most are private. */
    private const WANTED = [
        'routing.loader',
        'doctrine',
        'validator',
        'serializer.mapping.class_metadata_factory',
        'jms_serializer.metadata_factory',
        'sensio_framework_extra.controller.listener',
    ];

    private const SUBCLASS = <<<'PHP'
        <?php
        namespace Annolint\Verify;
        use Symfony\Component\DependencyInjection\ContainerBuilder;
        final class Kernel extends \PARENT
        {
            public function getCacheDir(): string { return Application::$current->directory('cache'); }
            public function getBuildDir(): string { return Application::$current->directory('cache'); }
            public function getShareDir(): string { return Application::$current->directory('cache'); }
            public function getLogDir(): string { return Application::$current->directory('log'); }
            protected function getContainerBuilder(): ContainerBuilder
            {
                return Application::$current->builder = parent::getContainerBuilder();
            }
            protected function buildContainer(): ContainerBuilder
            {
                return Application::$current->prepare(parent::buildContainer());
            }
        }
        PHP;

    public static self $current;
    public KernelInterface $kernel;
    public ContainerInterface $container;
    public ?ContainerBuilder $builder = null;
    /** @var array<string, string> the class of each service, by its id */
    public array $classes = [];
    /** @var array<string, list<string>> the methods that the container calls on each service */
    public array $calls = [];
    /** @var list<string> the ids of the services that are controllers */
    public array $controllers = [];
    /** The type of the router's resource, if it has one. */
    public ?string $routeType = null;
    private Project $project;
    private Channel $channel;

    private function __construct(Project $project, Channel $channel)
    {
        $this->project = $project;
        $this->channel = $channel;
    }

    /** Returns null for a project without a kernel. */
    public static function boot(Project $project, Channel $channel): ?self
    {
        $class = self::kernelClass($project);
        if (null === $class) {
            return null;
        }
        $app = self::$current = new self($project, $channel);
        $environment = $app->loadEnvironment();
        $channel->tellEnvironment();
        $app->declareSubclass($class);
        $app->kernel = new Kernel($environment, false);
        $app->kernel->boot();
        $app->container = $app->kernel->getContainer();

        return $app;
    }

    private static function kernelClass(Project $project): ?string
    {
        if (isset($project->options['kernel'])) {
            return ltrim($project->options['kernel'], '\\');
        }
        if (!interface_exists(KernelInterface::class)) {
            return null;
        }
        $candidates = ['App\Kernel', 'AppKernel'];
        $console = is_file('bin/console') ? (string) file_get_contents('bin/console') : '';
        if (preg_match('/^use\s+((?!Symfony)[\w\\\\]*Kernel)\s*;/m', $console, $found)) {
            array_unshift($candidates, $found[1]);
        }
        foreach ($candidates as $class) {
            if (null !== $project->fileOf($class)) {
                return $class;
            }
        }

        return null;
    }

    private function loadEnvironment(): string
    {
        $runtime = $this->project->runtimeOptions();
        $name = $runtime['env_var_name'] ?? 'APP_ENV';
        $chosen = $this->project->options['environment'] ?? $runtime['env'] ?? null;
        if (null !== $chosen) {
            $_SERVER[$name] = $_ENV[$name] = $chosen;
        }
        $file = $this->project->absolute($runtime['dotenv_path'] ?? '.env');
        $hasFile = is_file($file) || is_file("$file.dist") || is_file("$file.local.php");
        if ($hasFile && empty($runtime['disable_dotenv']) && method_exists(Dotenv::class, 'bootEnv')) {
            $dotenv = new Dotenv($name, $runtime['debug_var_name'] ?? 'APP_DEBUG');
            $dotenv->usePutenv(!empty($runtime['use_putenv']));
            $testEnvironments = (array) ($runtime['test_envs'] ?? ['test']);
            $dotenv->bootEnv($file, 'dev', $testEnvironments, !empty($runtime['dotenv_overload']));
        }

        return $chosen ?? $_SERVER[$name] ?? 'dev';
    }

    /** A kernel finds its project and its settings from the file of its class, so the subclass claims that file. */
    private function declareSubclass(string $class): void
    {
        $file = $this->project->fileOf($class);
        if (null === $file) {
            throw new Failure("the kernel $class cannot be found; correct \"kernel\" under [verify] in annolint.toml");
        }
        $source = (string) file_get_contents($file);
        $opened = (string) preg_replace('/\bfinal\s+(class\s)/i', '$1', $source, 1);
        if ($opened !== $source && !class_exists($class, false)) {
            Source::run($opened, $file);
        }
        class_exists($class);
        Source::run(str_replace('PARENT', $class, self::SUBCLASS), $file);
    }

    public function directory(string $name): string
    {
        return $this->project->scratch."/$name";
    }

    public function prepare(ContainerBuilder $builder): ContainerBuilder
    {
        $this->tellSecrets();
        $last = -100000;
        $builder->addCompilerPass(self::pass([$this, 'isolate']), PassConfig::TYPE_BEFORE_OPTIMIZATION, $last);
        $builder->addCompilerPass(self::pass([$this, 'observe']), PassConfig::TYPE_BEFORE_REMOVING, $last);

        return $builder;
    }

    /** @param callable(ContainerBuilder): void $step */
    private static function pass(callable $step): CompilerPassInterface
    {
        return new class(\Closure::fromCallable($step)) implements CompilerPassInterface {
            private \Closure $step;

            public function __construct(\Closure $step)
            {
                $this->step = $step;
            }

            public function process(ContainerBuilder $container): void
            {
                ($this->step)($container);
            }
        };
    }

    public function isolate(ContainerBuilder $builder): void
    {
        Isolation::apply($builder);
        if ($builder->hasDefinition('router.default')) {
            $this->routeType = $builder->getDefinition('router.default')->getArgument(2)['resource_type'] ?? null;
        }
        foreach (self::WANTED as $id) {
            if ($builder->has($id)) {
                $builder->setAlias("annolint.$id", $id)->setPublic(true);
            }
        }
    }

    public function observe(ContainerBuilder $builder): void
    {
        Isolation::useEveryVariable($builder);
        foreach ($builder->getDefinitions() as $id => $definition) {
            if (!$definition->isAbstract()) {
                $this->classes[$id] = (string) $definition->getClass();
                $this->calls[$id] = array_column($definition->getMethodCalls(), 0);
                if ($definition->hasTag('controller.service_arguments')) {
                    $this->controllers[] = $id;
                }
            }
        }
        foreach ($builder->getAliases() as $id => $alias) {
            if (isset($this->classes[(string) $alias])) {
                $this->classes[$id] = $this->classes[(string) $alias];
            }
        }
    }

    /** Tells annolint the values among which secrets are: parameters, settings, and what came from a vault. */
    public function tellSecrets(): void
    {
        if (null === $this->builder) {
            return;
        }
        $this->channel->tellAll($this->builder->getParameterBag()->all(), 'container');
        foreach (array_keys($this->builder->getExtensions()) as $name) {
            $this->channel->tellAll([$name => $this->builder->getExtensionConfig($name)], 'container');
        }
        $booted = isset($this->kernel) ? self::propertyOf($this->kernel, 'container') : null;
        if (null !== $booted) {
            $this->channel->tellAll(self::propertyOf($booted, 'envCache') ?? [], 'env file');
        }
    }

    /** @return mixed the value, whatever its visibility, or null */
    private static function propertyOf(object $holder, string $name)
    {
        foreach ((array) $holder as $key => $value) {
            if (preg_match("/(^|\\0)$name$/", (string) $key)) {
                return $value;
            }
        }

        return null;
    }

    public function service(string $id): ?object
    {
        return $this->container->has("annolint.$id") ? $this->container->get("annolint.$id") : null;
    }
}
