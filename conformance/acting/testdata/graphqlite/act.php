<?php

declare(strict_types=1);

// Has GraphQLite build a schema of the sample, and runs the sample's queries as a visitor, a user and an administrator.

use GraphQL\GraphQL;
use GraphQL\Type\Schema;
use GraphQL\Utils\SchemaPrinter;
use Mouf\Composer\ClassNameMapper;
use Psr\Container\ContainerInterface;
use Symfony\Component\Cache\Adapter\ArrayAdapter;
use Symfony\Component\Cache\Psr16Cache;
use TheCodingMachine\GraphQLite\AggregateControllerQueryProviderFactory;
use TheCodingMachine\GraphQLite\Context\Context;
use TheCodingMachine\GraphQLite\Mappers\StaticClassListTypeMapperFactory;
use TheCodingMachine\GraphQLite\SchemaFactory;
use TheCodingMachine\GraphQLite\Security\AuthenticationServiceInterface;
use TheCodingMachine\GraphQLite\Security\AuthorizationServiceInterface;

require __DIR__.'/../project.php';
require_once 'phpDocumentor/Reflection/DocBlock/autoload.php';

/** Composer generates this class. GraphQLite names its cache by it. */
final class Versions
{
    public static function getVersion(string $package): string
    {
        return $package;
    }
}
class_alias(Versions::class, 'PackageVersions\Versions');

final class Guest implements AuthenticationServiceInterface, AuthorizationServiceInterface
{
    public function __construct(public string $role)
    {
    }

    public function isLogged(): bool
    {
        return 'visitor' !== $this->role;
    }

    public function getUser(): ?object
    {
        return $this->isLogged() ? $this : null;
    }

    public function isAllowed(string $right, mixed $subject = null): bool
    {
        return $right === $this->role;
    }
}

final class Services implements ContainerInterface
{
    public function get(string $id): object
    {
        return 'night clock' === $id ? new App\Clock('night') : new $id();
    }

    public function has(string $id): bool
    {
        return 'night clock' === $id || class_exists($id);
    }
}

function schemaFor(Project $project, Guest $guest): Schema
{
    $factory = new SchemaFactory(new Psr16Cache(new ArrayAdapter()), new Services());
    $factory->setAuthenticationService($guest)->setAuthorizationService($guest);
    if (method_exists($factory, 'setClassNameMapper')) {
        $factory->setClassNameMapper(new ClassNameMapper());
        // These versions insist on a namespace to search.
        $factory->addTypeNamespace('None')->addControllerNamespace('None');
    } else {
        $factory->setFinder(new Kcs\ClassFinder\Finder\Psr4Finder('App', "$project->dir/src"));
    }
    $factory->addTypeMapperFactory(new StaticClassListTypeMapperFactory($project->classes));
    $controllers = array_intersect($project->classes, ['App\Shop', 'App\News']);
    $factory->addQueryProviderFactory(new AggregateControllerQueryProviderFactory($controllers, new Services()));

    return $factory->createSchema();
}

function resultOf(Schema $schema, string $query): string
{
    $result = GraphQL::executeQuery($schema, $query, null, new Context());
    $errors = array_map(static fn (Throwable $error): string => $error->getMessage(), $result->errors);

    return implode(' ', [json_encode($result->data), ...$errors]);
}

$project = new Project();
$queries = array_merge(...array_map(static fn (string $path): array => file($path, FILE_IGNORE_NEW_LINES), glob("$project->dir/*.graphql")));
$aspects = [];
foreach (['visitor', 'user', 'admin'] as $role) {
    $schema = schemaFor($project, new Guest($role));
    foreach ($queries as $query) {
        $aspects["$role: $query"] = attempt(static fn (): string => resultOf($schema, $query));
    }
}
$aspects['schema'] = attempt(static fn (): string => SchemaPrinter::doPrint($schema));
answer($aspects);
