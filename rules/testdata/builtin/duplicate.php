<?php
namespace App;

use Doctrine\ORM\Mapping as ORM;
use Symfony\Component\Serializer\Annotation\Groups;
use Symfony\Component\Validator\Constraints as Assert;

class Twice
{
    /**
     * @ORM\Column(length=5)
     * @ORM\Column(length=6) want: duplicate only the first is read
     */
    public $differing;

    /** @ORM\Column @ORM\Column */ // want: duplicate warning:
    public $identical;

    #[Groups('a'), Groups('a')] // want: duplicate error:
    public $attributes;

    /** @Assert\Length(max=1, max=2) */ // want: duplicate "max"
    public $key;

    /** @Groups("a") @Groups("b") */
    #[Assert\NotNull, Assert\NotNull]
    public $addsUp;
}

/** @ORM\Table("a") @ORM\Table("b") @ORM\Table("a") @ORM\Table("a") */ // want: duplicate the last // want: duplicate the last // want: duplicate the last
class LastIsRead {}
