<?php

declare(strict_types=1);

namespace App\Entity;

use Doctrine\Common\Collections\Collection;
use Doctrine\ORM\Mapping as ORM;
use Symfony\Component\Validator\Constraints as Assert;

/** @ORM\Entity */
class Shelf
{
    use Identified;

    /**
     * @ORM\Column(type="json")
     * @Assert\All({@Assert\NotBlank, @Assert\Length(max=8)})
     */
    public array $labels = [];

    /** @ORM\ManyToMany(targetEntity=Part::class, mappedBy="shelves") */
    public Collection $parts;
}
