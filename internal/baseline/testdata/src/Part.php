<?php

namespace App;

use Doctrine\ORM\Mapping as ORM;

class Part
{
    /** @ORM\Column(lenght=20) */
    public $größe;

    /**
     * @ORM\Column(length={1,
     *     2})
     * @Unknown() @Unknown()
     */
    public $name;

    #[ORM\Colum]
    public function size() {}
}
