<?php

namespace App\Providers;

use PHPUnit\Framework\TestCase;

class SizeTest extends TestCase
{
    /** @dataProvider missing */ // want: data-provider
    public function testMissing(int $size): void {}

    /** @dataProvider sizes */
    public function testSize(int $size): void {}

    public static function sizes(): array { return [[1]]; }
}

abstract class OpenTest extends TestCase
{
    /** @dataProvider fromASubclass */
    public function testSize(int $size): void {}
}
