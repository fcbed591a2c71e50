<?php
namespace App;

use Doctrine\ORM\Mapping as ORM;
use Symfony\Component\Validator\Constraints as Assert;

class Asleep
{
    /* @Assert\NotNull want: dormant */
    public $plainComment;

    /** @Assert\NotNull */ // want: dormant
    /** @var int */
    public $shadowed;

    /**
     * @var int in 5" steps
     * @Assert\NotNull want: dormant stray
     * @Assert\Type("int") want: dormant
     */
    public $swallowed;

    /** @Assert\NotNull,@Assert\Blank */ // want: dormant @Assert\Blank
    public $glued;

    /** @ORM\ManyToMany(targetEntity=self::class) @ORM\JoinColumn(name="a") */ // want: dormant has no effect
    public $unread;

    // @Assert\NotNull
    public $switchedOff;
}
