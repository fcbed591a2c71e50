<?php
namespace App;

use Doctrine\ORM\Mapping as ORM;

/** @ORM\Entity */
class Shelf
{
    /** @ORM\Id @ORM\Column */
    public $id;

    /** @ORM\OneToMany(targetEntity="Part", mappedBy="shelf") */
    public $parts;

    /** @ORM\OneToMany(targetEntity=Part::class, mappedBy="shelve") */ // want: orm-association did you mean "shelf"
    public $misspelt;

    /** @ORM\OneToMany(targetEntity=Part::class, mappedBy="spare") */ // want: orm-association has no inversedBy
    public $spares;

    /** @ORM\OneToMany(targetEntity="Elsewhere\Unseen", mappedBy="any") */
    public $unseen;
}

#[ORM\Entity]
class Part
{
    #[ORM\Id, ORM\Column]
    public $id;

    #[ORM\ManyToOne(inversedBy: 'parts')]
    public Shelf $shelf;

    #[ORM\ManyToOne]
    public Shelf $spare;
}
