<?php
declare(strict_types=1);

namespace App;

use Doctrine\ORM\Mapping as ORM;
use Symfony\Component\Validator\Constraints as Assert;

class Types
{
    /** @ORM\ManyToOne(cascade="remove") */ // want: argument-type error:
    #[Assert\NotNull(groups: 'a')] // want: argument-type put the value in [ ]
    public $lone;

    /** @ORM\Column(nullable="false") */ // want: argument-type warning:
    public $truthy;

    /** @ORM\Column(length="5") */
    #[Assert\Length(max: '5')] // want: argument-type error:
    public $strict;
}
