<?php
namespace App;

use Doctrine\ORM\Mapping as ORM;

#[ORM\Entity] // want: orm-identifier App\Nameless has no id
class Nameless
{
    #[ORM\Column]
    public int $id;
}

#[ORM\MappedSuperclass]
class Identified
{
    #[ORM\Id, ORM\Column]
    public int $id;
}

#[ORM\Entity]
class InheritsId extends Identified {}

#[ORM\Entity]
class MayInheritId extends \Elsewhere\Unseen {}
