<?php
// annolint:ignore-file enum-value want: unused-suppression no finding of enum-value
namespace App;

use Doctrine\ORM\Mapping as ORM;

class Suppressed
{
    // annolint:ignore duplicate,unknown-argument kept for the old importer
    /** @ORM\Column(lenght=1) @ORM\Column */
    public $covered;

    /** @ORM\Column(size=1) */ // want: unknown-argument
    public $next;

    /**
     * annolint:ignore duplicat want: unused-suppression did you mean "duplicate"
     */
    public $misspelt;
}
