<?php
namespace App;

use PHPUnit\Framework\Attributes\CoversNothing;
use PHPUnit\Framework\Attributes\Group;
use PHPUnit\Framework\Attributes\Test;
use PHPUnit\Framework\TestCase;
use Symfony\Component\Validator\Constraints as Assert;

/** @runTestsInSeparateProcesses */
trait Isolated {}

#[CoversNothing] // want: mixed-spelling keeps PHPUnit from reading @runTestsInSeparateProcesses of the trait App\Isolated
class CrateTest extends TestCase
{
    use Isolated;

    /** @dataProvider sizes */ // want: mixed-spelling @dataProvider has no effect: beside #[Test], PHPUnit does not read it
    #[Test]
    public function opens() {}

    public static function sizes() {}

    /**
     * @test
     * @group slow
     */
    #[Test, Group('slow')]
    public function hasBothSpellings() {}

    /** @testWith [1] */
    #[Test]
    public function isReadBesideAttributes() {}

    /** @group slow */
    #[\Override]
    public function testBesideAnotherLibrarysAttribute() {}
}

class Crate
{
    /**
     * #[Assert\NotBlank] // want: dormant #[Assert\NotBlank] stands inside a docblock
     */
    public $code;

    /**
     * Write it like this:
     * ```
     * #[Assert\NotBlank]
     * ```
     * #[NoSuchClass]
     * #[Assert\NotNull]
     */
    #[Assert\NotNull]
    public $label;
}
