<?php

declare(strict_types=1);

// Wires Flow's reflection, object management and proxy builders for the sample's classes alone.
// A whole boot would compile the framework's own classes too, for each variant of the sample.

use Neos\Cache\Backend\SimpleFileBackend;
use Neos\Cache\EnvironmentConfiguration;
use Neos\Cache\Frontend\FrontendInterface;
use Neos\Cache\Frontend\PhpFrontend;
use Neos\Cache\Frontend\StringFrontend;
use Neos\Cache\Frontend\VariableFrontend;
use Neos\Flow\Aop;
use Neos\Flow\Cache\CacheManager;
use Neos\Flow\Configuration\ConfigurationManager;
use Neos\Flow\Core\ApplicationContext;
use Neos\Flow\Core\Bootstrap;
use Neos\Flow\Log\PsrLoggerFactoryInterface;
use Neos\Flow\ObjectManagement;
use Neos\Flow\ObjectManagement\CompileTimeObjectManager;
use Neos\Flow\ObjectManagement\Configuration\ConfigurationBuilder;
use Neos\Flow\ObjectManagement\ObjectManager;
use Neos\Flow\Package\PackageManager;
use Neos\Flow\Reflection\ReflectionService;
use Neos\Flow\Session\Aspect\LazyLoadingAspect;
use Neos\Flow\Session\Aspect\SessionObjectMethodsPointcutFilter;
use Neos\Flow\Session\SessionInterface;
use Neos\Flow\Session\SessionManagerInterface;
use Neos\Flow\SignalSlot\Dispatcher;
use Neos\Flow\SignalSlot\SignalAspect;
use Neos\Flow\Utility\Environment;
use Neos\Flow\Validation\Validator;
use Psr\Log\LoggerInterface;
use Psr\Log\NullLogger;

/**
 * @template T of object
 *
 * @param T                    $object
 * @param array<string, mixed> $values
 *
 * @return T
 */
function withProperties(object $object, array $values): object
{
    foreach ($values as $name => $value) {
        if (property_exists($object, $name)) {
            (new ReflectionProperty($object, $name))->setValue($object, $value);
        }
    }

    return $object;
}

final class Framework
{
    private const VALIDATORS = [
        Validator\NotEmptyValidator::class,
        Validator\RegularExpressionValidator::class,
        Validator\StringLengthValidator::class,
        Validator\StringValidator::class,
    ];

    /** @var array<class-string, object> */
    private array $services = [];

    public function __construct(private Project $project)
    {
        define('FLOW_PATH_TEMPORARY_BASE', "$project->dir/");
        $context = new ApplicationContext('Development');
        $settings = withProperties(new ConfigurationManager($context), [
            'configurations' => ['Settings' => ['App' => ['town' => 'Bern']], 'Objects' => []],
            'configurationLoaders' => ['Settings' => null],
        ]);
        $this->services = [
            ConfigurationManager::class => $settings,
            LoggerInterface::class => new NullLogger(),
            Environment::class => withProperties(new Environment($context), ['temporaryDirectory' => "$project->dir/"]),
            PackageManager::class => self::holding(PackageManager::class, []),
            CacheManager::class => new CacheManager(),
            VariableFrontend::class => $this->cache(VariableFrontend::class, 'objects'),
            PhpFrontend::class => $this->cache(PhpFrontend::class, 'classes'),
        ];
    }

    /** Compiles in a process of its own, since a class and its proxy have the same name. */
    public function compileApart(): bool
    {
        if (0 === pcntl_fork()) {
            $outcome = attempt(fn () => $this->compile());
            fwrite(STDERR, (string) $outcome);
            exit(null === $outcome ? 0 : 1);
        }
        pcntl_wait($status);

        return 0 === $status;
    }

    /** Returns the object manager of a request, for which the proxies take the place of the classes. */
    public function run(): ObjectManager
    {
        $proxies = $this->services[PhpFrontend::class];
        spl_autoload_register(static function (string $class) use ($proxies): void {
            $proxies->requireOnce(strtr($class, '\\', '_'));
        }, true, true);

        $objects = new ObjectManager(new ApplicationContext('Development'));
        $session = stub(SessionInterface::class, ['isStarted' => false, 'start' => static fn () => App\Journal::$lines[] = 'session']);
        $sessions = stub(SessionManagerInterface::class, ['getCurrentSession' => $session]);
        $signals = stub(Dispatcher::class, ['dispatch' => static fn (string $class, string $name) => App\Journal::$lines[] = $name]);
        $instances = [
            ConfigurationManager::class => $this->services[ConfigurationManager::class],
            ReflectionService::class => $this->reflection(),
            SignalAspect::class => self::holding(SignalAspect::class, ['dispatcher' => $signals]),
            LazyLoadingAspect::class => self::holding(LazyLoadingAspect::class, ['objectManager' => $objects, 'sessionManager' => $sessions, 'logger' => new NullLogger()]),
        ];
        $registered = array_map(static fn (object $instance): array => ['s' => 2, 'i' => $instance], $instances);
        $objects->setObjects($registered + $this->services[VariableFrontend::class]->get('objects'));

        return Bootstrap::$staticObjectManager = $objects;
    }

    private function compile(): void
    {
        $classes = $this->project->classes;
        $reflection = $this->reflection();
        $reflection->buildReflectionData(['App' => $classes, 'Neos.Flow' => [SignalAspect::class, LazyLoadingAspect::class, ...self::VALIDATORS]]);

        // A controller's own dependencies are not there, so it gets advices and no injection.
        $injectable = array_filter($classes, static fn (string $class): bool => !str_ends_with($class, 'Controller'));
        $configurations = $this->service(ConfigurationBuilder::class)->buildObjectConfigurations(['App' => $injectable, 'Neos.Flow' => self::VALIDATORS], []);

        // Only for production does Flow compile the results of static methods.
        $objects = $this->inject(new CompileTimeObjectManager(new ApplicationContext('Production')));
        $this->services[CompileTimeObjectManager::class] = $objects;
        $this->services[ObjectManagement\ObjectManagerInterface::class] = $objects;
        withProperties($objects, ['registeredClassNames' => ['App' => $classes], 'objectConfigurations' => $configurations]);
        $instances = [
            PsrLoggerFactoryInterface::class => stub(PsrLoggerFactoryInterface::class, ['get' => new NullLogger()]),
            ReflectionService::class => $reflection,
            SessionObjectMethodsPointcutFilter::class => $this->service(SessionObjectMethodsPointcutFilter::class),
        ];
        $registered = array_map(static fn (object $instance): array => ['s' => 2, 'i' => $instance], $instances);
        $objects->setObjects($registered + (new ReflectionMethod($objects, 'buildObjectsArray'))->invoke($objects));
        withProperties($objects, ['cachedClassNamesByScope' => [3 => []]]);

        $this->service(Aop\Builder\ProxyClassBuilder::class)->build();
        $this->service(ObjectManagement\DependencyInjection\ProxyClassBuilder::class)->build();
        $this->service(ObjectManagement\Proxy\Compiler::class)->compile();
        (new ReflectionMethod($reflection, 'updateReflectionData'))->invoke($reflection);
    }

    /**
     * @param class-string         $class
     * @param array<string, mixed> $properties
     */
    private static function holding(string $class, array $properties): object
    {
        return withProperties((new ReflectionClass($class))->newInstanceWithoutConstructor(), $properties);
    }

    private function reflection(): ReflectionService
    {
        $reflection = new ReflectionService();
        $ignored = array_fill_keys(['api', 'phpstan-param', 'psalm-param', 'psalm-suppress'], true);
        $reflection->injectSettings(['reflection' => ['ignoredTags' => $ignored, 'logIncorrectDocCommentHints' => false]]);
        $reflection->setStatusCache($this->cache(StringFrontend::class, 'status'));
        $reflection->setReflectionDataCompiletimeCache($this->cache(VariableFrontend::class, 'compiled'));
        $reflection->setReflectionDataRuntimeCache($this->cache(VariableFrontend::class, 'runtime'));
        $reflection->setClassSchemataRuntimeCache($this->cache(VariableFrontend::class, 'schemata'));

        return $this->services[ReflectionService::class] = $this->inject($reflection);
    }

    /** @param class-string<FrontendInterface> $frontend */
    private function cache(string $frontend, string $name): FrontendInterface
    {
        $backend = new SimpleFileBackend(new EnvironmentConfiguration('sample', "{$this->project->dir}/"));
        $cache = new $frontend($name, $backend);
        $backend->setCache($cache);

        return $cache;
    }

    /** @param class-string $class */
    private function service(string $class): object
    {
        if (!isset($this->services[$class])) {
            $constructor = (new ReflectionClass($class))->getConstructor();
            $this->services[$class] = new $class(...$this->argumentsOf($constructor));
            $this->inject($this->services[$class]);
        }

        return $this->services[$class];
    }

    /** Calls each inject method that takes an object. Their names differ between the versions. */
    private function inject(object $object): object
    {
        foreach ((new ReflectionObject($object))->getMethods() as $method) {
            if (str_starts_with($method->name, 'inject') && !$method->getParameters()[0]->getType()->isBuiltin()) {
                $method->invoke($object, ...$this->argumentsOf($method));
            }
        }

        return $object;
    }

    /** @return list<object> */
    private function argumentsOf(?ReflectionMethod $method): array
    {
        $required = array_slice($method?->getParameters() ?? [], 0, $method?->getNumberOfRequiredParameters());

        return array_map(fn (ReflectionParameter $parameter): object => $this->service($parameter->getType()->getName()), $required);
    }
}
