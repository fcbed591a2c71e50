<?php

declare(strict_types=1);

// Prints the objects on each property of the classes called "Uses…", in both spellings,
// and what "new" makes of the classes that the test names.

use Doctrine\Common\Annotations\AnnotationReader;

/** @param mixed $value */
function describe($value): string
{
    if (is_object($value)) {
        $properties = [];
        foreach ((array) $value as $name => $property) {
            $properties[preg_replace('/^\0.*\0/', '', (string) $name)] = $property;
        }
        ksort($properties);

        return get_class($value).describe($properties);
    }
    if (!is_array($value)) {
        return var_export($value, true);
    }
    $items = [];
    foreach ($value as $key => $item) {
        $items[] = "$key: ".describe($item);
    }

    return '['.implode(', ', $items).']';
}

/** @param callable(): list<object> $make */
function attempt(callable $make): string
{
    try {
        return implode(' ', array_map('describe', $make()));
    } catch (Throwable $thrown) {
        return 'throws '.$thrown->getMessage();
    }
}

/** @return list<object> */
function attributesOf(ReflectionProperty $property): array
{
    return array_map(static fn (ReflectionAttribute $a): object => $a->newInstance(), $property->getAttributes());
}

set_error_handler(static function (int $level, string $message): bool {
    // Doctrine's own code raises notices and goes on, and so does an application.
    if (E_WARNING === $level && 0 !== (error_reporting() & $level)) {
        throw new ErrorException($message);
    }

    return true;
});

/** @var array{files: array<string, string>, made: list<class-string>|null} $input */
$input = json_decode(file_get_contents('php://stdin'), true);
$dir = sys_get_temp_dir().'/annolint-'.bin2hex(random_bytes(8));
mkdir($dir);
register_shutdown_function(static fn (): bool => array_map('unlink', glob("$dir/*")) && rmdir($dir));
// The names sort so that a class is loaded before its uses.
ksort($input['files']);
foreach ($input['files'] as $name => $source) {
    file_put_contents("$dir/$name", $source);
    require "$dir/$name";
}

$reader = new AnnotationReader();
$seen = [];
foreach (preg_grep('/\\\\Uses\w*$/', get_declared_classes()) as $class) {
    foreach ((new ReflectionClass($class))->getProperties() as $property) {
        $seen["$class::$property->name"] = [
            'annotations' => attempt(static fn (): array => $reader->getPropertyAnnotations($property)),
            'attributes' => attempt(static fn (): array => attributesOf($property)),
        ];
    }
}
foreach ($input['made'] ?? [] as $class) {
    $seen["new $class"] = ['attributes' => attempt(static fn (): array => [new $class()])];
}
echo json_encode($seen, JSON_THROW_ON_ERROR);
