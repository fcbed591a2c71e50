<?php
namespace App;

use Symfony\Component\Validator\Constraints as Assert;

class Constants
{
    const TOP = 3;

    /** @Assert\Count(max=self::TOPP) */ // want: unknown-constant did you mean
    #[Assert\Length(max: Constants::BOTTOM)] // want: unknown-constant
    public $misspelt;

    /** @Assert\Type(integer) */ // want: unknown-constant
    public $unquoted;

    /** @Assert\Range(min=self::TOP, max=PHP_INT_MAX) */
    #[Assert\Count(max: \Elsewhere\Unseen::TOP)]
    public $fine;
}
