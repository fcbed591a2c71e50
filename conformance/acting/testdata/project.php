<?php

declare(strict_types=1);

// What each script of a trial needs: the sample project, and a way to answer.

final class Project
{
    public string $dir;
    public bool $hasAttributes;
    /** @var list<class-string> the classes below src, by name */
    public array $classes = [];

    /** Reads the trial's input, and lets App\ autoload from src. A file may hold several classes. */
    public function __construct()
    {
        $input = json_decode(file_get_contents('php://stdin'), true);
        $this->dir = $input['dir'];
        $this->hasAttributes = 'attribute' === $input['spelling'];
        $paths = [];
        foreach (new RegexIterator(new RecursiveIteratorIterator(new RecursiveDirectoryIterator("$this->dir/src")), '/\.php$/') as $file) {
            $source = file_get_contents((string) $file);
            preg_match('/^namespace ([^;\s]+);/m', $source, $namespace);
            preg_match_all('/^\s*(?:final |abstract )?(?:class|trait|interface|enum) (\w+)/m', $source, $declared);
            foreach ($declared[1] as $name) {
                $paths["$namespace[1]\\$name"] = (string) $file;
            }
        }
        ksort($paths);
        $this->classes = array_keys($paths);
        spl_autoload_register(static function (string $class) use ($paths): void {
            if (isset($paths[$class])) {
                require_once $paths[$class];
            }
        });
    }
}

/**
 * Returns what the function does, or the class of what it throws. A sample without one of its annotations may be invalid.
 *
 * @return mixed
 */
function attempt(callable $function)
{
    try {
        return $function();
    } catch (Throwable $thrown) {
        return 'throws '.get_class($thrown);
    }
}

/** @param array<string, mixed> $aspects */
function answer(array $aspects): void
{
    echo json_encode((object) $aspects, JSON_THROW_ON_ERROR | JSON_UNESCAPED_SLASHES);
}
