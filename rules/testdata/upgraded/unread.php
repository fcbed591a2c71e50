<?php
namespace App;

use PHPUnit\Framework\Attributes\DataProvider;
use PHPUnit\Framework\Attributes\Group;
use PHPUnit\Framework\TestCase;
use Symfony\Component\Validator\Constraint;
use Symfony\Contracts\Service\Attribute\Required;

/** @group slow */ // want: unread error: @group has no effect: phpunit/phpunit reads no docblocks from version 12.0
class CrateTest extends TestCase
{
    /** @test */ // want: unread @test has no effect
    public function it_opens() {}

    /** @test */
    public function testRunsByItsName() {}

    /** @dataProvider sizes */
    #[DataProvider('sizes')]
    public function testHasBothSpellings() {}

    public static function sizes() {}

    /** @group slow */ // want: unread @group has no effect
    #[Group('heavy')]
    public function testHasAnotherGroup() {}

    /** @postCondition */ // want: unread @postCondition has no effect
    public function check() {}

    /**
     * Unlike the other one, this has no @dataProvider at all.
     *
     * @codeCoverageIgnore
     */
    public function testProse() {}
}

/** @group stock */
class Loader
{
    /** @required */ // want: unread @required has no effect: symfony/dependency-injection reads no docblocks
    public function setClock(Clock $clock) {}

    /** @required */
    #[Required]
    public function setLog(Log $log) {}

    /** @required */
    public string $forAJsonMapper;

    /** @InStock */ // want: unread @InStock and 1 more in this class have no effect
    public $part;

    /** @InStock */
    public $spare;
}

/** @Annotation */
#[\Attribute]
class InStock extends Constraint
{
    public $depot;
}
