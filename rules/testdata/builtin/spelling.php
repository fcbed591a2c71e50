<?php
namespace App;

use Symfony\Component\Validator\Constraints as Assert;

class Spelling
{
    /** @var int @Assert\NotNull */ // want: spelling this project uses attributes
    #[Assert\Blank]
    public $both;
}
