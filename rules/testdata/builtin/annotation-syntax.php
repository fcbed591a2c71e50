<?php
namespace App;

use Symfony\Component\Validator\Constraints as Assert;

class Syntax
{
    /** @Assert\NotNull(message='It\'s "null"') */ // want: annotation-syntax double quotes
    public $quotes;

    /** @Assert\Choice(choices=["a" => 1]) */ // want: annotation-syntax
    public $brackets;

    /** @Assert\NotNull(message="Say \"a\"") */ // want: annotation-syntax
    public $escapes;

    /** @Assert\Length(max=1 */ // want: annotation-syntax never closed
    public $unclosed;

    /** @param string $a ('no annotation' */
    public function prose($a) {}
}
