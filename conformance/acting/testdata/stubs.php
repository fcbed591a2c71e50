<?php

declare(strict_types=1);

// Stand-ins for what surrounds a library's acting code, such as its database and its session.

require_once 'PHPUnit/Autoload.php';

/**
 * Returns an object of the class. Each named method returns its value, or calls it if that is a closure.
 *
 * @template T of object
 *
 * @param class-string<T>      $class
 * @param array<string, mixed> $answers
 *
 * @return T
 */
function stub(string $class, array $answers = []): object
{
    $stub = (new PHPUnit\Framework\MockObject\Generator())->getMock($class, [], [], '', false, false, true, false);
    foreach ($answers as $method => $answer) {
        if (method_exists($class, $method)) {
            $stub->method($method)->willReturnCallback($answer instanceof Closure ? $answer : static fn () => $answer);
        }
    }

    return $stub;
}
