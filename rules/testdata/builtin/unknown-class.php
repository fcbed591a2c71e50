<?php
namespace App;

use Elsewhere\Unseen;
use Symfony\Component\Validator\Constraints as Assert;

class Classes
{
    /** @Assert\NotBlanc */ // want: unknown-class did you mean "NotBlank"
    #[Assert\Lenght(max: 1)] // want: unknown-class did you mean "Length"
    public $misspelt;

    /** @Unseen */
    #[Unseen]
    public $withoutSource;
}
