<?php

declare(strict_types=1);

// Takes a directory of test classes, and prints what PHPUnit makes of the method "subject" of each.

namespace PHPUnit\Event {
    /** Stands in for the event system, and keeps the warnings. */
    final class Facade
    {
        /** @var list<string> */
        public static array $warnings = [];

        public static function emitter(): self
        {
            return new self();
        }

        /** @param list<mixed> $arguments */
        public function __call(string $event, array $arguments): void
        {
            if (str_contains($event, 'Warning')) {
                self::$warnings[] = implode(' ', array_filter($arguments, 'is_string'));
            }
        }
    }
}

namespace {
    use PHPUnit\Event\Facade;
    use PHPUnit\Framework\TestBuilder;
    use PHPUnit\Metadata\Api;
    use PHPUnit\Metadata\Metadata;
    use PHPUnit\Metadata\Parser\Registry;
    use PHPUnit\Util\Test;

    require 'PharIo/Version/autoload.php';
    require 'SebastianBergmann/CodeUnit/autoload.php';

    const METHOD = 'subject';

    /**
     * @param array<string> $items
     *
     * @return list<string>
     */
    function sorted(array $items): array
    {
        sort($items, SORT_STRING);

        return array_values(array_unique($items));
    }

    /**
     * @param array<string, array<int>>|false $linesByFile
     */
    function lines(array|false $linesByFile): string
    {
        return false === $linesByFile ? 'nothing' : implode(',', array_merge(...array_values($linesByFile)));
    }

    /** @return list<Metadata> */
    function metadata(string $class, string $prefixPattern): array
    {
        $isWanted = fn (Metadata $item): bool => 1 === preg_match("/Metadata.($prefixPattern)/", $item::class);

        return array_values(array_filter(Registry::parser()->forClassAndMethod($class, METHOD)->asArray(), $isWanted));
    }

    /** Returns the strings that a piece of metadata holds, whose class and getters vary by version. */
    function texts(Metadata $item): string
    {
        $texts = [];
        foreach ((array) $item as $value) {
            if (is_string($value)) {
                $texts[] = ltrim($value, '\\');
            } elseif ($value instanceof PHPUnit\Metadata\Version\Requirement) {
                $texts[] = $value->asString();
            }
        }

        return implode(' ', $texts);
    }

    /** @return list<string> */
    function hooks(string $class): array
    {
        $kinds = [];
        foreach ((new Api\HookMethods())->hookMethods($class) as $kind => $methods) {
            $names = is_array($methods) ? $methods : $methods->methodNamesSortedByPriority();
            if (in_array(METHOD, $names, true)) {
                $kinds[] = $kind;
            }
        }

        return $kinds;
    }

    /** @return ?array<array<mixed>> */
    function data(string $class): ?array
    {
        $rows = (new Api\DataProvider())->providedData($class, METHOD);
        $unwrap = fn (array|object $row): array => match (true) {
            is_array($row) => $row,
            method_exists($row, 'value') => $row->value(),
            default => $row->getData(),
        };

        return null === $rows ? null : array_map($unwrap, $rows);
    }

    /** @return array<string, Closure> */
    function aspects(string $class): array
    {
        $groups = fn (bool $virtual): array => (new Api\Groups())->groups($class, METHOD, $virtual);
        $coverage = new Api\CodeCoverage();
        $aspects = [
            'test' => fn (): bool => Test::isTestMethod(new ReflectionMethod($class, METHOD)),
            'groups' => fn (): array => sorted(array_diff($groups(false), ['default'])),
            // What --covers and --uses select. For a function, their argument has "::" in some versions.
            'filters' => fn (): array => sorted(preg_replace('/_(::)?\\\\?/', '_', $groups(true))),
            'size' => fn (): string => (new Api\Groups())->size($class, METHOD)->asString(),
            'unmet' => fn (): int => count(sorted((new Api\Requirements())->requirementsNotSatisfiedFor($class, METHOD))),
            'requires' => fn (): array => sorted(array_map('texts', metadata($class, 'Requires'))),
            'testdox' => fn (): array => array_map('texts', metadata($class, 'TestDox')),
            'assertions' => fn (): bool => [] === metadata($class, 'DoesNotPerformAssertions'),
            'targets' => fn (): array => sorted(preg_replace('/\W/', '', array_map('texts', metadata($class, 'Covers|Uses')))),
            'data' => fn (): ?array => data($class),
            'depends' => fn (): array => array_map(
                fn (object $on): array => [$on->getTarget(), $on->deepClone(), $on->shallowClone()],
                Api\Dependencies::dependencies($class, METHOD),
            ),
            'hooks' => fn (): array => hooks($class),
            'covered' => fn (): string => lines($coverage->linesToBeCovered($class, METHOD)),
            'used' => fn (): string => lines($coverage->linesToBeUsed($class, METHOD)),
        ];
        $questions = [
            'backupSettings',
            'shouldGlobalStateBePreserved',
            'shouldTestMethodBeRunInSeparateProcess',
            'shouldAllTestMethodsOfTestClassBeRunInSingleSeparateProcess',
        ];
        foreach ($questions as $question) {
            $aspects[$question] = fn (): array|bool|null => (new ReflectionMethod(TestBuilder::class, $question))
                ->invoke(new TestBuilder(), $class, METHOD);
        }

        return $aspects + ['warnings' => fn (): array => sorted(Facade::$warnings)];
    }

    $dir = json_decode(stream_get_contents(STDIN));
    require "$dir/Depot.php";
    spl_autoload_register(function (string $class) use ($dir): void {
        if (str_starts_with($class, 'Samples\\')) {
            require $dir.'/'.substr($class, strlen('Samples\\')).'.php';
        }
    });

    $views = [];
    foreach (glob("$dir/*Test.php") as $file) {
        Facade::$warnings = [];
        foreach (aspects('Samples\\'.basename($file, '.php')) as $aspect => $ask) {
            try {
                $answer = preg_replace('/\n */', ' ', var_export($ask(), true));
            } catch (Throwable $thrown) {
                $answer = 'throws '.$thrown::class;
            }
            $views[basename($file)][$aspect] = $answer;
        }
    }
    echo json_encode($views, JSON_THROW_ON_ERROR);
}
