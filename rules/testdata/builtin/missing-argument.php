<?php
namespace App;

use Symfony\Component\Validator\Constraints as Assert;

/** @Annotation */
class Needs
{
    /** @Required @var int */
    public $typed;

    /** @Required */
    public $untyped;
}

class Missing
{
    /** @Needs */ // want: missing-argument "typed"
    #[Assert\Regex(message: 'a')] // want: missing-argument "pattern"
    public $without;

    /** @Needs(typed=1) @Assert\Regex("/a/") */
    public $with;
}
