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
                self::$warnings[] = $event;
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

    const METHOD = 'subject';
    /** These answers are left out, so that recordings stay short. No aspect has two of them. */
    const USUAL = ['[]', 'null', '0', '""', '"unknown"'];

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
                // PHPUnit 12 wants three numbers. "unmet" shows whether those mean the same.
                $texts[] = preg_replace(['/(\.0)*(-dev)?$/', '/^([<>])= /'], ['', '$1 '], $value->asString());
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

    /** @return array<mixed>|bool|null */
    function builderSays(string $question, string $class): array|bool|null
    {
        $answer = (new ReflectionMethod(TestBuilder::class, $question))->invoke(new TestBuilder(), $class, METHOD);

        return is_array($answer) ? array_filter($answer, fn (mixed $value): bool => null !== $value && [] !== $value) : $answer;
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
            'data' => fn (): string => preg_replace('/\s+/', ' ', var_export(data($class), true)),
            'depends' => fn (): array => array_map(
                fn (object $on): array => [$on->getTarget(), $on->deepClone(), $on->shallowClone()],
                Api\Dependencies::dependencies($class, METHOD),
            ),
            'hooks' => fn (): array => hooks($class),
            'covered' => fn (): string => lines($coverage->linesToBeCovered($class, METHOD)),
            'used' => fn (): string => lines($coverage->linesToBeUsed($class, METHOD)),
        ];
        $questions = [
            'backup' => 'backupSettings',
            'state' => 'shouldGlobalStateBePreserved',
            'process' => 'shouldTestMethodBeRunInSeparateProcess',
            'classProcess' => 'shouldAllTestMethodsOfTestClassBeRunInSingleSeparateProcess',
        ];
        foreach ($questions as $aspect => $question) {
            $aspects[$aspect] = fn (): array|bool|null => builderSays($question, $class);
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
                $answer = json_encode($ask(), JSON_PRESERVE_ZERO_FRACTION | JSON_THROW_ON_ERROR);
            } catch (Throwable $thrown) {
                $answer = 'throws '.$thrown::class;
            }
            if (!in_array($answer, USUAL, true)) {
                $views[basename($file)][$aspect] = str_replace(basename($file, '.php'), 'Self', $answer);
            }
        }
    }
    echo json_encode($views, JSON_THROW_ON_ERROR);
}
