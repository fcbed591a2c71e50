<?php

declare(strict_types=1);

// Prints what Behat, Codeception or PHPBench reads from each class in the given file.

use Behat\Behat\Context\Annotation\DocBlockHelper;
use Behat\Behat\Context\Environment\UninitializedContextEnvironment;
use Behat\Behat\Context\Reader\AnnotatedContextReader;
use Behat\Behat\Context\Reader\AttributeContextReader;
use Codeception\Test\Metadata;
use Codeception\Util\Annotation;
use PhpBench\Benchmark\Metadata\Driver;
use PhpBench\Reflection;

/** @return list<string> */
function behat(string $class): array
{
    $helper = new DocBlockHelper();
    $annotations = new AnnotatedContextReader($helper);
    $attributes = new AttributeContextReader();
    foreach (['Definition', 'Hook', 'Transformation'] as $kind) {
        $annotations->registerAnnotationReader(new ("Behat\\Behat\\$kind\\Context\\Annotation\\{$kind}AnnotationReader")());
        $attributes->registerAttributeReader(new ("Behat\\Behat\\$kind\\Context\\Attribute\\{$kind}AttributeReader")($helper));
    }
    $environment = new UninitializedContextEnvironment(new Behat\Testwork\Suite\GenericSuite('all', []));
    $seen = [];
    foreach ([$annotations, $attributes] as $reader) {
        foreach ($reader->readContextCallees($environment, $class) as $callee) {
            $text = method_exists($callee, 'getPattern') ? $callee->getPattern() : (string) $callee;
            $seen[] = $callee::class." $text ".$callee->getReflection()->getName();
        }
    }
    sort($seen);

    return $seen;
}

/** @return list<string> */
function codeception(string $class): array
{
    $seen = [];
    foreach (get_class_methods($class) as $method) {
        $metadata = new Metadata();
        foreach ([Annotation::forClass($class), Annotation::forMethod($class, $method)] as $source) {
            $metadata->setParamsFromAnnotations($source->raw());
            $metadata->setParamsFromAttributes($source->attributes());
        }
        $fetched = array_map([Annotation::forMethod($class, $method), 'fetchAll'], ['before', 'after', 'dataProvider', 'example']);
        $params = array_map([$metadata, 'getParam'], ['group', 'env', 'prepare', 'skip', 'incomplete']);
        $seen[] = json_encode([$method, $fetched, $params]);
    }

    return $seen;
}

/** @return list<object> */
function instances(ReflectionClass|ReflectionMethod $reflection): array
{
    return array_map(static fn (ReflectionAttribute $attribute): object => $attribute->newInstance(), $reflection->getAttributes());
}

/** @return list<string> */
function phpbench(string $class): array
{
    $real = new ReflectionClass($class);
    $described = new Reflection\ReflectionClass($real->getFileName(), $class);
    $described->comment = (string) $real->getDocComment();
    $described->attributes = instances($real);
    foreach ($real->getMethods() as $method) {
        $one = $described->methods[$method->name] = new Reflection\ReflectionMethod();
        $one->reflectionClass = $described;
        $one->class = $class;
        $one->name = $method->name;
        $one->comment = (string) $method->getDocComment();
        $one->attributes = instances($method);
    }
    $driver = new Driver\ChainDriver([new Driver\AnnotationDriver(), new Driver\AttributeDriver()]);
    $seen = [];
    foreach ($driver->getMetadataForHierarchy(new Reflection\ReflectionHierarchy([$described]))->getSubjects() as $subject) {
        $values = array_filter((array) $subject, static fn (mixed $value): bool => !$value instanceof PhpBench\Benchmark\Metadata\BenchmarkMetadata);
        $seen[] = print_r($values, true);
    }

    return $seen;
}

['runner' => $runner, 'path' => $path] = json_decode(stream_get_contents(STDIN), true);
require $path;
$isOwn = static fn (string $class): bool => (new ReflectionClass($class))->getFileName() === $path;
echo json_encode(array_merge(...array_map($runner, array_values(array_filter(get_declared_classes(), $isOwn)))));
