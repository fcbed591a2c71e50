<?php
namespace App;

class ShelfTest extends \PHPUnit\Framework\TestCase
{
    /** @test */ // want: spelling @test is an annotation, and this project uses attributes
    public function holds() {}

    /** @covers \App\Crate */
    public function testHasNoAttributeForm() {}
}

class Wired
{
    /** @required */ // want: spelling @required is an annotation
    public function setCrate(Crate $crate) {}
}
