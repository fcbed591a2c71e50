<?php
namespace App;

use Doctrine\ORM\Mapping as ORM;

trait Annotated
{
    /** @ORM\Column */
    public $fromTrait;
}

#[ORM\Entity]
class HalfMigrated // want: mixed-spelling App\Annotated::$fromTrait
{
    use Annotated;

    #[ORM\Id, ORM\Column]
    public $id;

    /** @ORM\Column */ // want: mixed-spelling stands among attributes
    public $name;
}

/** @ORM\Entity */
#[ORM\Entity]
class SaysBoth
{
    /** @ORM\Id @ORM\Column(length=5) */
    #[ORM\Id, ORM\Column(length: 5)]
    public $id;
}

/** @ORM\Entity */
#[ORM\Entity]
class SaysBoth
{
    /** @ORM\Id @ORM\Column(length=1) */ // want: mixed-spelling differs from #[ORM\Column]
    #[ORM\Id, ORM\Column(length: 2)]
    public $id;
}
