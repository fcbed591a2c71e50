<?php

declare(strict_types=1);

namespace App\Entity;

use Doctrine\Common\Collections\Collection;
use Doctrine\ORM\Mapping as ORM;
use Symfony\Bridge\Doctrine\Validator\Constraints\UniqueEntity;
use Symfony\Component\Serializer\Annotation\Groups;
use Symfony\Component\Validator\Constraints as Assert;

/**
 * Something that the depot keeps in stock.
 *
 * @ORM\Entity
 * @ORM\Table(name="parts", indexes={@ORM\Index(name="by_code", columns={"code"})})
 * @UniqueEntity("code")
 */
class Part
{
    use Identified;

    /**
     * @ORM\Column(length="20")
     * @Assert\Length(max=20, groups="import")
     * @Groups({"list"})
     * @Groups("detail")
     */
    public string $code;

    /**
     * @var Collection<int, Shelf>
     *
     * @ORM\ManyToMany(targetEntity=Shelf::class, inversedBy="parts")
     * @ORM\JoinTable(
     *     name="stock",
     *     joinColumns={@ORM\JoinColumn(name="part")},
     *     inverseJoinColumns={@ORM\JoinColumn(name="shelf", onDelete="CASCADE")}
     * )
     */
    public Collection $shelves;
}
