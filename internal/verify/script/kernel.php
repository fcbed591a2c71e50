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
            protected function buildContainer(): ContainerBuilder
            {
                return Application::$current->prepare(parent::buildContainer());
            }
        }
        PHP;

    public static self $current;
    public KernelInterface $kernel;
    public ContainerInterface $container;
    /** @var array<string, string> the class of each service, by its id */
    public array $classes = [];
    /** @var array<string, list<string>> the methods that the container calls on each service */
    public array $calls = [];
    /** The type of the router's resource, if it has one. */
    public ?string $routeType = null;
    private Project $project;

    private function __construct(Project $project)
    {
        $this->project = $project;
    }

    /** Returns null for a project without a kernel. */
    public static function boot(Project $project): ?self
    {
        $class = self::kernelClass($project);
        if (null === $class) {
            return null;
        }
        $app = self::$current = new self($project);
        $environment = $app->loadEnvironment();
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
        $chosen = $this->project->options['environment'] ?? null;
        if (null !== $chosen) {
            $_SERVER['APP_ENV'] = $_ENV['APP_ENV'] = $chosen;
        }
        $hasFile = is_file('.env') || is_file('.env.dist') || is_file('.env.local.php');
        if ($hasFile && method_exists(Dotenv::class, 'bootEnv')) {
            (new Dotenv())->bootEnv($this->project->absolute('.env'));
        }

        return $chosen ?? $_SERVER['APP_ENV'] ?? 'dev';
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
        // A warmer may write into the project, or ask a database.
        foreach (array_keys($builder->findTaggedServiceIds('kernel.cache_warmer')) as $id) {
            $builder->getDefinition($id)->clearTag('kernel.cache_warmer');
        }
        $connections = $builder->hasParameter('doctrine.connections') ? $builder->getParameter('doctrine.connections') : [];
        foreach ($connections as $id) {
            $builder->findDefinition($id)->replaceArgument(0, Mappings::NO_DATABASE);
        }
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
        foreach ($builder->getDefinitions() as $id => $definition) {
            if (!$definition->isAbstract()) {
                $this->classes[$id] = (string) $definition->getClass();
                $this->calls[$id] = array_column($definition->getMethodCalls(), 0);
            }
        }
        foreach ($builder->getAliases() as $id => $alias) {
            if (isset($this->classes[(string) $alias])) {
                $this->classes[$id] = $this->classes[(string) $alias];
            }
        }
    }

    public function service(string $id): ?object
    {
        return $this->container->has("annolint.$id") ? $this->container->get("annolint.$id") : null;
    }
}

/** A stream wrapper that runs code as if it stood in a given file. */
final class Source
{
    /** @var resource|null */
    public $context;
    private static string $code;
    private static string $file;
    private string $unread;

    public static function run(string $code, string $file): void
    {
        self::$code = $code;
        self::$file = $file;
        stream_wrapper_register('annolint', self::class);
        include 'annolint://source';
        stream_wrapper_unregister('annolint');
    }

    public function stream_open(string $path, string $mode, int $options, ?string &$openedPath): bool
    {
        $this->unread = self::$code;
        $openedPath = self::$file;

        return true;
    }

    public function stream_read(int $count): string
    {
        $part = substr($this->unread, 0, $count);
        $this->unread = (string) substr($this->unread, $count);

        return $part;
    }

    public function stream_eof(): bool
    {
        return '' === $this->unread;
    }

    /** @return array<string, int> */
    public function stream_stat(): array
    {
        return ['size' => \strlen(self::$code)];
    }

    public function stream_set_option(int $option, int $first, ?int $second): bool
    {
        return false;
    }
}
