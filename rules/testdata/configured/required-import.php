<?php
namespace App;

use Doctrine\ORM\Mapping\Column;

class Aliases
{
    /** @Column */ // want: required-import must be written as ORM\Column
    public $imported;

    /** @\Doctrine\ORM\Mapping\Version */ // want: required-import
    public $qualified;

    /** @Id */ // want: required-import
    public $fromDefaultNamespace;
}
