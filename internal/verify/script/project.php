<?php

declare(strict_types=1);

namespace Annolint\Verify;

/** The project in the working directory, as its composer.json describes it. */
final class Project
{
    public string $root;
    /** A new directory for all that the libraries write. */
    public string $scratch;
    /** @var array<string, string> the keys of [verify] */
    public array $options;
    /** @var array<string, string> why PHP cannot load a class of the project, by class */
    public array $unloadable = [];
    /** The class that is being loaded, which a fatal error is then about. */
    public ?string $loading = null;
    /** @var array<string, mixed> */
    private array $manifest = [];
    private ?object $loader = null;
    /** @var list<class-string>|null */
    private ?array $classes = null;
    /** @var array<string, string>|null */
    private ?array $declared = null;

    /**
     * @param array<string, string> $options
     * @param array<string, string> $fatalClasses the classes that ended an earlier run, each with its error
     */
    public function __construct(array $options, array $fatalClasses)
    {
        $this->unloadable = array_map(static fn (string $error): string => "fatal error: $error", $fatalClasses);
        $this->options = $options;
        $this->root = (string) getcwd();
        $this->scratch = realpath(sys_get_temp_dir()).'/annolint-verify-'.bin2hex(random_bytes(8));
        if (!mkdir($this->scratch, 0700)) {
            throw new Failure("the temporary directory $this->scratch cannot be made");
        }
        if (is_file('composer.json')) {
            $this->manifest = (array) json_decode((string) file_get_contents('composer.json'), true);
        }
    }

    /** @return array<string, string> what stands in for the paths of this machine */
    public function places(): array
    {
        $inProject = '/' === $this->root ? [] : ["$this->root/" => '', "'$this->root'" => "'.'"];

        return [$this->scratch => '%scratch%'] + $inProject;
    }

    /** @return array<string, mixed> the options of symfony/runtime */
    public function runtimeOptions(): array
    {
        return (array) ($this->manifest['extra']['runtime'] ?? []);
    }

    public function vendorDir(): string
    {
        return $this->absolute($this->manifest['config']['vendor-dir'] ?? 'vendor');
    }

    public function binDir(): string
    {
        return $this->absolute($this->manifest['config']['bin-dir'] ?? $this->vendorDir().'/bin');
    }

    public function autoloader(): string
    {
        return $this->absolute($this->options['autoload'] ?? $this->vendorDir().'/autoload.php');
    }

    public function absolute(string $path): string
    {
        return preg_match('~^(/|[a-z]:)~i', $path) ? $path : "$this->root/$path";
    }

    public function load(): void
    {
        if (!is_file($this->autoloader())) {
            throw new Failure($this->autoloader().' does not exist; run composer install');
        }
        $loader = require $this->autoloader();
        $this->loader = \is_object($loader) && method_exists($loader, 'findFile') ? $loader : null;
        // Before version 2, doctrine/annotations loads no class unless it is told to.
        $registry = 'Doctrine\Common\Annotations\AnnotationRegistry';
        if (method_exists($registry, 'registerLoader')) {
            $registry::registerLoader('class_exists');
        }
    }

    /** Finds the file of a class without loading it. */
    public function fileOf(string $class): ?string
    {
        $found = null === $this->loader ? false : $this->loader->findFile($class);
        $file = $found ?: array_search($class, $this->declaredClasses(), true);

        return false === $file ? null : (string) realpath($file);
    }

    public function owns(string $class): bool
    {
        $file = (string) (new \ReflectionClass($class))->getFileName();

        return self::isWithin($file, $this->root) && !self::isWithin($file, $this->vendorDir());
    }

    private static function isWithin(string $file, string $dir): bool
    {
        return 0 === strpos($file, realpath($dir).\DIRECTORY_SEPARATOR);
    }

    /** @return list<class-string> the project's own classes that can be loaded */
    public function classes(): array
    {
        return $this->classes ??= array_values(array_filter($this->declaredClasses(), [$this, 'loads']));
    }

    public function loads(string $class): bool
    {
        if (isset($this->unloadable[$class])) {
            return false;
        }
        $this->loading = $class;
        try {
            return class_exists($class);
        } catch (\Throwable $thrown) {
            if (\in_array($class, $this->declaredClasses(), true)) {
                $this->unloadable[$class] = $thrown->getMessage();
            }

            return false;
        } finally {
            $this->loading = null;
        }
    }

    /** @return array<string, string> the class of each file that composer.json autoloads */
    private function declaredClasses(): array
    {
        if (null !== $this->declared) {
            return $this->declared;
        }
        $autoload = $this->manifest['autoload'] ?? [];
        $paths = $autoload['classmap'] ?? [];
        foreach (array_merge(array_values($autoload['psr-4'] ?? []), array_values($autoload['psr-0'] ?? [])) as $dirs) {
            $paths = array_merge($paths, (array) $dirs);
        }
        $classes = [];
        foreach ($paths ?: ['src'] as $path) {
            foreach ($this->filesAt($this->absolute($path)) as $file) {
                $source = (string) file_get_contents($file);
                $namespace = preg_match('/\bnamespace\s+([\w\\\\]+)\s*[;{]/', $source, $found) ? "$found[1]\\" : '';
                if (preg_match('/\bclass\s+('.preg_quote(basename($file, '.php'), '/').')\b/', $source, $found)) {
                    $classes[$file] = $namespace.$found[1];
                }
            }
        }
        ksort($classes);

        return $this->declared = $classes;
    }

    /** @return iterable<string> */
    private function filesAt(string $path): iterable
    {
        if (is_file($path)) {
            yield $path;
        }
        foreach (is_dir($path) ? (array) scandir($path) : [] as $name) {
            $inner = rtrim($path, '/')."/$name";
            $isDependency = 'node_modules' === $name || realpath($inner) === realpath($this->vendorDir());
            $isOwnDirectory = '.' !== $name[0] && !$isDependency && !is_link($inner);
            if (is_dir($inner) ? $isOwnDirectory : '.php' === substr($name, -4)) {
                yield from $this->filesAt($inner);
            }
        }
    }

    public function cleanUp(): void
    {
        $entries = new \RecursiveDirectoryIterator($this->scratch, \FilesystemIterator::SKIP_DOTS);
        foreach (new \RecursiveIteratorIterator($entries, \RecursiveIteratorIterator::CHILD_FIRST) as $entry) {
            if ($entry->isDir() && !$entry->isLink()) {
                rmdir($entry->getPathname());
            } else {
                unlink($entry->getPathname());
            }
        }
        rmdir($this->scratch);
    }
}

/** A reason to stop that the script words itself. */
final class Failure extends \RuntimeException
{
    /** What another program said, which may hold secrets. */
    public string $cause;
    public string $advice;

    public function __construct(string $problem, string $cause = '', string $advice = '')
    {
        parent::__construct($problem);
        $this->cause = $cause;
        $this->advice = $advice;
    }
}
