<?php
namespace App;

use Doctrine\ORM\Mapping as ORM;
use Symfony\Component\Serializer\Annotation\Groups;
use Symfony\Component\Validator\Constraints as Assert;

class Arguments
{
    /** @ORM\Column(lenght=20) */ // want: unknown-argument did you mean "length"
    #[Assert\NotNull(mesage: 'a')] // want: unknown-argument did you mean "message"
    public $misspelt;

    #[Groups('staff', 'audit')] // want: unknown-argument warning:
    public $surplus;

    /** @Assert\Image(maxSize="1k", groups={"a"}) */
    public $inherited;

    /** @Assert\NotBlank("in no version") */ // want: unknown-argument takes no unnamed value
    public $unnamed;

    /** @\Symfony\Component\Security\Core\Validator\Constraints\UserPassword(field="a") */ // want: unknown-argument has no argument "field"
    public $password;
}
