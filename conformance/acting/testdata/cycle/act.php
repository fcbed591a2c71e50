<?php

declare(strict_types=1);

// Has Cycle compile the sample's schema with its default reader, and render the tables for SQLite.

use Cycle\Annotated;
use Cycle\Database\Config\DatabaseConfig;
use Cycle\Database\Config\SQLiteDriverConfig;
use Cycle\Database\DatabaseManager;
use Cycle\Schema\Compiler;
use Cycle\Schema\Generator;
use Cycle\Schema\Registry;
use Spiral\Tokenizer\ClassesInterface;

require __DIR__.'/../project.php';
require_once 'Doctrine/Inflector/autoload.php';

final class Classes implements ClassesInterface
{
    /** @param list<class-string> $names */
    public function __construct(private array $names)
    {
    }

    /** @return list<ReflectionClass<object>> */
    public function getClasses(mixed $target = null): array
    {
        return array_map(static fn (string $name): ReflectionClass => new ReflectionClass($name), $this->names);
    }
}

/** @return array<string, mixed> */
function compiled(Project $project): array
{
    $classes = new Classes($project->classes);
    $databases = new DatabaseManager(new DatabaseConfig([
        'databases' => ['default' => ['connection' => 'memory']],
        'connections' => ['memory' => new SQLiteDriverConfig()],
    ]));
    $hasLocators = class_exists(Annotated\Locator\TokenizerEntityLocator::class);
    // From version 4, which has the locators, the default reader sees no annotations.
    $reader = $hasLocators && !$project->hasAttributes ? new Spiral\Attributes\AnnotationReader() : null;
    $schema = (new Compiler())->compile(new Registry($databases), [
        new Annotated\Embeddings($hasLocators ? new Annotated\Locator\TokenizerEmbeddingLocator($classes, $reader) : $classes, $reader),
        new Annotated\Entities($hasLocators ? new Annotated\Locator\TokenizerEntityLocator($classes, $reader) : $classes, $reader),
        new Annotated\TableInheritance($reader),
        new Annotated\MergeColumns($reader),
        new Generator\GenerateRelations(),
        new Generator\RenderTables(),
        new Generator\RenderRelations(),
        new Generator\ForeignKeys(),
        new Annotated\MergeIndexes($reader),
        new Generator\SyncTables(),
    ]);
    $rows = $databases->database()->query('SELECT name, sql FROM sqlite_master WHERE sql IS NOT NULL')->fetchAll();
    // The name of an index that has none is random.
    $statements = preg_replace(['/\s+/', '/_[0-9a-f]{13}\b/'], [' ', ''], array_column($rows, 'sql'));
    sort($statements);

    return ['tables' => $statements] + $schema;
}

$compiled = attempt(static fn (): array => compiled(new Project()));
answer(is_array($compiled) ? $compiled : ['tables' => $compiled]);
